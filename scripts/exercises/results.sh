# shellcheck shell=sh disable=SC2154 # findExercise sets the variables
# What becomes of the lines that checks print. All verdicts go into $TMPDIR/results, and the
# student is shown them up to the first failure.

hasFailed() {
    [ -f "$TMPDIR/failed" ]
}

# pendingAmong NAME,NAME: those that are own checks, and have not run.
pendingAmong() {
    tally pending "$TMPDIR" | grep -x -E "$(echo "$1" | tr , '|')" | paste -s -d , -
}

# After a failure only the score is open: while an own check has not run, or a breakage would lower it.
stopIfSettled() {
    hasFailed || return 0
    [ -n "${SCORE:-}" ] || exit 1
    [ -n "$(tally pending "$TMPDIR")" ] ||
        [ "$(tally score "$TMPDIR" | sed 's/^Score: //; s/\..*//')" -gt 50 ] || exit 1
}

showDirection() {
    [ -z "$direction" ] || echo "$direction" | fold -s -w 80 |
        sed 's/ *$//; 1s/^/      Direction:    /; 1!s/^/                    /'
}

# What follows the first failure mostly follows from it, and would name causes that are not true.
# In a hunt the likely cause is the answer, so the exercise's direction takes its place.
recordAndShow() {
    state=passing direction=''
    ! hasFailed || state=silent
    while IFS= read -r line; do
        case $line in 'ok  '* | 'FAIL  '* | 'skip  '*) printf '%s\n' "$line" >>"$TMPDIR/results" ;; esac
        case $state:$line in
        passing:FAIL*) state=failing name=${line#FAIL  } && direction=$(directionFor "${name%% *}") ;;
        failing:'      '[Ll]'ikely cause:'*) [ -z "$direction" ] || state=hiding ;;
        hiding:'          '*) ;;
        failing:'      '* | hiding:'      '*) state=failing ;;
        failing:* | hiding:*) state=over && showDirection ;;
        esac
        case $state:$line in over:[0-9]*' passed, '* | [pf]*) printf '%s\n' "$line" ;; esac
    done
}

# run COMMAND...: any program that prints "ok NAME" and "FAIL NAME" lines, and fails if one did.
run() {
    { "$@"; echo $? >"$TMPDIR/run-status"; } | recordAndShow
    [ "$(cat "$TMPDIR/run-status")" = 0 ] || : >"$TMPDIR/failed"
    stopIfSettled
}
