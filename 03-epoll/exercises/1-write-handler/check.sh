# shellcheck shell=sh
# The starter fails: short-writes
checks echo,short-writes
preloading scripts/exercises/preload/stingy.c checks short-writes
promisesExcept echo,short-writes
checks burst,short-writes,half-close,back-pressure,idle-after-drain,idle-after-reset --edge
