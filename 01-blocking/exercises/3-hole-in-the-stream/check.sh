# shellcheck shell=sh
# The starter fails: stingy-writes
preloading scripts/exercises/preload/stingy.c checks stingy-writes
promises
