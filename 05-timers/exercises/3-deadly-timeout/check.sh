# shellcheck shell=sh disable=SC2154
# The starter fails: memory/timerDeletesItself
(
    export BACKEND=poll CPPFLAGS="${CPPFLAGS:-}"
    (CPPFLAGS="$CPPFLAGS -Dfree=spoil" && loopTests "$folder/memory.c") || exit
    loopTests timers finalizers turn
) || exit
promises
