# shellcheck shell=sh
# The starter fails: short-writes half-close back-pressure idle-after-drain
checks echo,short-writes
stingy short-writes
promisesExcept echo,short-writes
checks burst,short-writes,half-close,back-pressure,idle-after-drain,idle-after-reset --edge
