# shellcheck shell=sh
# The starter fails: vanish
checks echo,vanish
promisesExcept echo,vanish
