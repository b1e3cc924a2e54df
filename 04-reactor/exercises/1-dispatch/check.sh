# shellcheck shell=sh disable=SC2154
# The starter fails: files deletion errors limits loop dispatch
loopTests files deletion errors limits loop "$folder/dispatch.c"
promises
