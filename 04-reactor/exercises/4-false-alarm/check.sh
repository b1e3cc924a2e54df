# shellcheck shell=sh disable=SC2154
# The starter fails: deletion/thenNumberReused
# Direction for deletion/thenNumberReused: A handler ran with nothing to read. Ask when the loop learnt what it acts on.
loopTests deletion "$folder/alarms.c" files errors limits loop
promises
