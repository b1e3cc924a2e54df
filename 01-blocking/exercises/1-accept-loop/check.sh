# shellcheck shell=sh
# The starter fails: echo
promises
preloading scripts/exercises/preload/stingy.c checks stingy-writes
