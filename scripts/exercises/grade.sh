#!/bin/sh
# Usage: grade.sh ID FOLDER. Judges FOLDER, which it never changes, as an answer to an exercise.
# The last line is "Exercise ID: VERDICT" or "Exercise ID: VERDICT: DETAIL". Exits 0 on a pass.
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
findExercise "$1"
reason=$(whyNotHere) && die "$reason"
limit=${TIME_LIMIT:-180}
case $limit in '' | 0* | *[!0-9]*) die "TIME_LIMIT is a number of seconds, not '$limit'." ;; esac
makeScratch

{
    TMPDIR=$scratch build/supervise "$limit" sh "$kit/judge.sh" "$id" "$2"
    echo $? >"$scratch/status"
} | tee "$scratch/report"
status=$(cat "$scratch/status")

# The verdict names the first failure, so a crash in a later test must not colour it.
firstFailureHas() {
    awk '$1 == "FAIL" { failures++ } failures == 1' "$scratch/report" | grep -E -q "$1"
}

describeFailure() {
    check=$(awk '$1 == "FAIL" { print $2; exit }' "$scratch/report")
    if firstFailureHas 'The server: +was killed by signal 25 '; then # SIGXFSZ
        echo "flooded its output: in the check $check"
    elif firstFailureHas 'The server: +was killed by signal|but it crashed' &&
        ! firstFailureHas 'Sanitizer: '; then
        echo "crashed: in the check $check"
    else
        echo "failed: the check $check"
    fi
}

describePass() {
    skipped=$(awk '$1 == "skip" { print $2 }' "$scratch/report" | paste -s -d ' ' -)
    echo "passed${skipped:+: but this system had to skip $skipped}"
}

case $status in
0) verdict=$(describePass) ;;
1) verdict=$(describeFailure) ;;
3) verdict="does not build" ;;
4) verdict="not graded: $(tail -n 1 "$scratch/report")" ;;
124) verdict="ran out of time: stopped after $limit s" ;;
125) verdict="flooded its output" ;;
*) verdict="not graded: the grader stopped with status $status" ;;
esac
printf '\nExercise %s: %s\n' "$id" "$verdict"
[ "$status" = 0 ]
