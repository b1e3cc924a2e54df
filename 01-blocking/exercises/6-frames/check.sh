# shellcheck shell=sh
# For marks.
# The starter fails: frames-reversed frames-split frames-merged frames-refused frames-count frames-cut-off frames-large
checks frames-reversed --frames
checks frames-split,frames-merged,frames-refused,frames-count --frames
checks frames-cut-off --frames
stingy frames-large --frames
promises
