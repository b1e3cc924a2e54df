# shellcheck shell=sh disable=SC2154
# The starter fails: deletion/thenNumberReused
loopTests deletion "$folder/alarms.c" files errors limits loop
promises
