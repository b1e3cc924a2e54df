#!/bin/sh
# Usage: grade.sh ID FOLDER. Judges FOLDER, which it never changes, as an answer to an exercise.
# The last line is "Exercise ID: VERDICT" or "Exercise ID: VERDICT: DETAIL". Exits 0 on a pass.
# With SCORE=1 it goes on until the score is settled, and the line before starts "Score: N".
. scripts/exercises/shared.sh
findExercise "$1"
reason=$(whyNotHere) && die "$reason"
limit=${TIME_LIMIT:-180}
needNumber TIME_LIMIT "$limit"
[ "${SCORE:-0}" != 0 ] || unset SCORE
makeScratch
: >"$scratch/results"

{
    TMPDIR=$scratch build/supervise "$limit" sh "$kit/judge.sh" "$id" "$2"
    echo $? >"$scratch/status"
} | tee "$scratch/report"
status=$(cat "$scratch/status")
case $status in 124 | 125) : >"$scratch/collapse" ;; esac
# The first failure decides, whatever became of the checks that were run only for the score.
[ ! -f "$scratch/failed" ] || [ "$status" -gt 128 ] || status=1

# The verdict names the first failure, so a crash in a later test must not colour it.
firstFailureHas() {
    awk '$1 == "FAIL" { failures++ } failures == 1' "$scratch/report" | grep -E -q "$1"
}

describeFailure() {
    check=$(awk '$1 == "FAIL" { print $2; exit }' "$scratch/report")
    if [ -z "$check" ]; then
        echo "failed: the checks could not start on it"
    elif firstFailureHas 'The server: +was killed by signal 25 '; then # SIGXFSZ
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

# In bytes that are safe in a spreadsheet.
describeBuild() {
    LC_ALL=C tr -c '\n -~' '[?*]' <"$scratch/report" | sed 's|/[^ ]*/copy/||g' | firstError | grep . ||
        echo "see its report"
}

printScore() {
    if [ "$status" = 0 ]; then echo "Score: 100"; else tally score "$scratch"; fi
}

case $status in
0) verdict=$(describePass) ;;
1) verdict=$(describeFailure) ;;
3) verdict="does not build: $(describeBuild)" ;;
4) verdict="not graded: $(tail -n 1 "$scratch/report")" ;;
5) verdict="wrong exercise: $(tail -n 1 "$scratch/report")" ;;
124) verdict="ran out of time: stopped after $limit s" ;;
125) verdict="flooded its output: the report grew past 256 KiB" ;;
*) verdict="not graded: the grader stopped with status $status" ;;
esac
echo
case ${SCORE:-}:$verdict in :* | *:'not graded'*) ;; *) printScore ;; esac
printf 'Exercise %s: %s\n' "$id" "$verdict"
[ "$status" = 0 ]
