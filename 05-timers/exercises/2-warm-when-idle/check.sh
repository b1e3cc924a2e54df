# shellcheck shell=sh disable=SC2154
# The starter fails: turns timers/timeoutRoundsUp
# Direction for turns: Count the turns between two runs of a timer, with --trace.
# Direction for timers/timeoutRoundsUp: Compare how long the loop sleeps with how long the timer has left.
(export BACKEND=poll && loopTests "$folder/turns.c" timers finalizers turn clock) || exit
promises
