# shellcheck shell=sh disable=SC2154
# The starter fails: files/readableOnlyWithInput
loopTests files deletion errors limits loop "$folder/dispatch.c"
promises
