# shellcheck shell=sh
# The starter fails: timers/sleepsUntilEarliest
(export BACKEND=poll && loopTests timers finalizers turn clock loop) || exit
promises
