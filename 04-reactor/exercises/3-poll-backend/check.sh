# shellcheck shell=sh disable=SC2154
# The starter fails: files/readableOnlyWithInput
export BACKEND=poll
loopTests files deletion errors limits loop "$folder/gaps.c"
build
promises
