# shellcheck shell=sh
# The starter fails: timers/sleepsUntilEarliest
# Timers go first and alone: with no timeout, some of the other tests would really sleep.
(export BACKEND=poll && loopTests timers && loopTests finalizers turn clock loop) || exit
promises
