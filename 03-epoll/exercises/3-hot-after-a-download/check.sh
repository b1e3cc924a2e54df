# shellcheck shell=sh
# The starter fails: idle-after-drain
checks echo,idle-after-drain
promisesExcept echo,idle-after-drain
