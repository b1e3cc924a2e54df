# shellcheck shell=sh
# The starter fails: beat-silent
checks beat-silent,beat-talker,beat-timeout,beat-paused,beat-departed
stingy beat-short-writes
promises
