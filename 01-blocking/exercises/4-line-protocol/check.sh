# shellcheck shell=sh
# For marks.
# The starter fails: lines-commands lines-split lines-merged lines-long lines-unfinished
checks lines-commands --lines
checks lines-split,lines-merged,lines-long,lines-unfinished --lines
promises
