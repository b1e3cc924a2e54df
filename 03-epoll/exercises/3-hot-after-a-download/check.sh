# shellcheck shell=sh
# The starter fails: idle-after-drain
# Direction for idle-after-drain: See with --trace what wakes the loop once the download is over.
checks echo,idle-after-drain
promisesExcept echo,idle-after-drain
