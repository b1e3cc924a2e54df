# shellcheck shell=sh
# The starter fails: out-of-descriptors
# Direction for out-of-descriptors: Watch which system calls the server makes while it is full.
# Needs Linux: a Mac drops the clients that it cannot take, and so never shows the symptom.
checks echo,out-of-descriptors
promisesExcept echo,out-of-descriptors
