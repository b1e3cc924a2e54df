# shellcheck shell=sh disable=SC2154
# The starter fails: memory/timerDeletesItself memory/timerDeletesItsNeighbours
# The starter fails: memory/finalizerDeletesANeighbour
# Direction for memory: Follow the life of one timer: who ends it, and who still holds it then.
(
    export BACKEND=poll CPPFLAGS="${CPPFLAGS:-}"
    (CPPFLAGS="$CPPFLAGS -Dfree=spoil" && loopTests "$folder/memory.c") || exit
    loopTests timers finalizers turn
) || exit
promises
