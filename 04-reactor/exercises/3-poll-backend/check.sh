# shellcheck shell=sh disable=SC2154
# The starter fails: files deletion errors limits loop gaps
export BACKEND=poll
loopTests files deletion errors limits loop "$folder/gaps.c"
build
promises
