# shellcheck shell=sh
# The starter fails: beat-silent
checks beat-silent,beat-talker,beat-timeout,beat-paused,beat-departed
preloading scripts/exercises/preload/stingy.c checks beat-short-writes
promises
