#!/bin/sh
# Usage: released.sh [ID | STAGE]... Makes working copies as earlier releases did, from git, and
# grades them with today's grader: each solution must still pass, and each starter still fail.
. scripts/exercises/shared.sh
makeScratch
wanted=$(selectIds "$@") || exit

# makeCopies RELEASE PATTERN: prints the release and the id, for each wanted exercise that matches.
makeCopies() {
    git cat-file -e "$1" 2>/dev/null || die "This needs a git clone that has commit $1."
    mkdir "$scratch/$1" && git archive "$1" | tar -xf - -C "$scratch/$1" || exit 2
    # shellcheck disable=SC2016 # the inner shell expands these
    (cd "$scratch/$1" && sh -c '. scripts/exercises/shared.sh
        for id in $(allIds | grep -F -x "$1" | grep "$2"); do
            findExercise "$id" && makeStarter "$PWD/$id-starter" && makeSolution "$PWD/$id-solution"
            echo "$0 $id"
        done' "$1" "$wanted" "$2") || exit
}

makeCopies 3eb76d9 . >"$scratch/copies"
makeCopies 31cea33 '^6' >>"$scratch/copies" # no other stage's code has changed since

# The starters of stage 06 are enough to show that moved files do not turn a failure into a pass.
# shellcheck disable=SC2016 # the inner shell expands these
while read -r release id; do
    echo "$id $release solution passed"
    case $id in 6.*) echo "$id $release starter failed" ;; esac
done <"$scratch/copies" | sort -r | xargs -n 4 -P "${JOBS:-4}" sh -c '
    report=$(sh scripts/exercises/grade.sh "$1" "$0/$2/$1-$3" 2>&1)
    case $report in
    *"Exercise $1: $4"*) echo "ok    released $1 $2 $3 $4" ;;
    *) printf "FAIL  released %s should have %s\n%s\n" "$1 $2 $3" "$4" "$(printf "%s\n" "$report" | sed "s/^/      | /")" ;;
    esac' "$scratch" | awk -f scripts/common/totals.awk
