# shellcheck shell=sh
# The starter fails: lines-commands
checks lines-commands,lines-split,lines-merged,lines-long,lines-unfinished --lines
promises
