# shellcheck shell=sh disable=SC2154
# The starter fails: silent-client no-thread stuck-client crosstalk
preloading "$folder/threads.c" checks late-threads
checks silent-client
unsanitized checks thread-stacks
preloading "$folder/threads.c" checks no-thread
promisesExcept silent-client
