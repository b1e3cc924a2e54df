# shellcheck shell=sh
# For marks.
# The starter fails: beat-silent beat-talker beat-departed beat-short-writes
checks beat-silent
checks beat-talker,beat-timeout,beat-paused,beat-departed
stingy beat-short-writes
promises
