# shellcheck shell=sh
# The starter fails: out-of-descriptors
checks echo,out-of-descriptors
promisesExcept echo,out-of-descriptors
