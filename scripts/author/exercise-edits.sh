#!/bin/sh
# Applies every exercise's edits to today's stage, and names each that no longer applies.
. scripts/exercises/shared.sh
makeScratch

# The other answers are edits to these two, so they would only repeat a complaint about these.
applyAll() (
    makeStarter "$scratch/$id-starter"
    makeSolution "$scratch/$id-solution"
    status=0
    for edits in "$folder"/solution-*.edits "$folder"/mistake-*.edits; do
        [ ! -f "$edits" ] || (makeVariant "$edits" "$scratch/$id-${edits##*/}") || status=1
    done
    exit $status
)

broken=0
for id in $(allIds); do
    findExercise "$id"
    applyAll 2>&1 || broken=$((broken + 1))
done
echo "exercises whose edits no longer apply: $broken"
[ "$broken" -eq 0 ]
