#!/bin/sh
# Usage: prove.sh ID. Grades the starter, the solutions and the known mistakes of one exercise, and
# for one that carries marks a copy of its stage. Prints a line for each: ok if it gets the verdict
# and the score that it should.
. scripts/exercises/shared.sh
findExercise "$1"
makeScratch
export OBJECT_CACHE="$scratch/objects"
mkdir "$OBJECT_CACHE"

failure() {
    echo "FAIL  $id $1"
    sed 's/^/      | /' "$scratch/log"
}

# prove NAME VERDICT COMMAND...: the command makes a copy, in the folder named by one more argument.
prove() {
    name=$1 wanted=$2 start=$(date +%s)
    shift 2
    ("$@" "$scratch/$name") >"$scratch/log" 2>&1 || { failure "$name cannot be made" && return; }
    case $name in
    starter | stage) score=0 ;;
    mistake-*) score=$(sed -n 's/^# Scores: //p' "$folder/$name.edits") ;;
    *) score='' ;;
    esac
    SCORE=${score:+1} sh "$kit/grade.sh" "$id" "$scratch/$name" >"$scratch/log" 2>&1
    [ -z "${SHOW:-}" ] || grep -v '^ok  ' "$scratch/log" | sed 's/^/      | /'
    verdict=$(sed -n '$s/^Exercise [0-9.]*: //p' "$scratch/log")
    if grep -q ': warning: ' "$scratch/log"; then
        failure "$name builds with a warning"
    elif [ -n "$score" ] && ! grep -q "^Score: $score\\. " "$scratch/log"; then
        failure "$name should score $score"
    elif [ "$name:$kind" = 'starter:Hunt it' ] && ! givesOnlyDirection; then
        failure "$name should fail with a direction, and no cause"
    elif echo "$verdict" | grep -E -q "(^| )$wanted(\$|:)"; then
        echo "ok    $id $name $verdict${score:+, $score} ($(($(date +%s) - start)) s)"
    elif [ "$score" != 0 ] && grep '^skip ' "$scratch/log" | grep -q -w -- "${wanted##* }"; then
        echo "skip  $id $name needs $wanted, which cannot run here"
    else
        failure "$name should match '$wanted'"
    fi
}

givesOnlyDirection() {
    grep -q '^ *Direction: ' "$scratch/log" && ! grep -q -i '^ *likely cause:' "$scratch/log"
}

# The check that a line such as "# Fails: burst" names.
failingIn() {
    echo "the check $(sed -n 's/^# Fails: //p' "$1")"
}

isComplete() {
    head -n 1 "$folder/task.md" | grep -q "^# $id ." &&
        echo "$kind, $time" | grep -E -q '^(Write|Hunt|Extend) it, .' &&
        [ "$(grep -c '^## ' "$folder/hints.md")" -ge 2 ] && [ -s "$folder/solution.md" ] &&
        [ -n "$(ownChecks)" ] || return
    [ "$kind" != 'Hunt it' ] || for name in $(ownChecks); do directionFor "$name" || return; done
}

isComplete >"$scratch/log" 2>&1 || failure "lacks a part that $kit/README.md asks for"
if reason=$(whyNotHere); then
    makeStarter "$scratch/starter"
    sh "$kit/grade.sh" "$id" "$scratch/starter" >"$scratch/log" 2>&1
    [ "$?:$(cat "$scratch/log")" = "2:$reason" ] || failure "should be refused here"
    echo "skip  $reason"
    exit
fi
anyOwnCheck="the check ($(ownChecks | tr ' ' '|'))(/[A-Za-z]*)?"
prove starter "$anyOwnCheck" makeStarter
prove solution passed makeSolution
for edits in "$folder"/solution-*.edits; do
    [ ! -f "$edits" ] || prove "$(basename "$edits" .edits)" passed makeVariant "$edits"
done
[ "${MISTAKES:-1}" != 0 ] || exit 0
# Where the starter is the stage, that has been shown.
if isForMarks && { [ -f "$folder/starter.edits" ] || [ -d "$folder/starter" ]; }; then
    prove stage "$anyOwnCheck" copyStage
fi
for edits in "$folder"/mistake-*.edits; do
    [ ! -f "$edits" ] || prove "$(basename "$edits" .edits)" "$(failingIn "$edits")" makeVariant "$edits"
done
