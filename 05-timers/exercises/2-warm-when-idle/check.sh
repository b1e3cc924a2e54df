# shellcheck shell=sh disable=SC2154
# The starter fails: turns/oneForEachRun
(export BACKEND=poll && loopTests "$folder/turns.c" timers finalizers turn clock) || exit
promises
