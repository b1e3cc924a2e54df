# shellcheck shell=sh disable=SC2154
# The starter fails: timeouts timers finalizers turn
# The clock's tests go last and alone: with no timeout, they would really sleep.
(export BACKEND=poll && loopTests "$folder/timeouts.c" timers finalizers turn && loopTests clock loop) ||
    exit
promises
