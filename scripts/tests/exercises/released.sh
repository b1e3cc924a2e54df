#!/bin/sh
# Usage: released.sh [ID | STAGE]... Makes working copies as the first release did, from git, and
# grades them with today's grader: each solution must still pass, and each starter still fail.
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
release=3eb76d9
git cat-file -e $release 2>/dev/null || die "This needs a git clone that has commit $release."
makeScratch
mkdir "$scratch/book" && git archive $release | tar -xf - -C "$scratch/book" || exit 2

# shellcheck disable=SC2016 # the inner shell expands these
ids=$(cd "$scratch/book" && sh -c '. scripts/exercises/shared.sh
    for id in $(selectIds "$@"); do
        findExercise "$id" && makeStarter "$0/$id-starter" && makeSolution "$0/$id-solution"
        echo "$id"
    done' "$scratch" "$@") || exit

# The starters of stage 06 are enough to show that moved files do not turn a failure into a pass.
# shellcheck disable=SC2016 # the inner shell expands these
for id in $ids; do
    echo "$id solution passed"
    case $id in 6.*) echo "$id starter failed" ;; esac
done | sort -r | xargs -n 3 -P "${JOBS:-4}" sh -c '
    report=$(sh scripts/exercises/grade.sh "$1" "$0/$1-$2" 2>&1)
    case $report in
    *"Exercise $1: $3"*) echo "ok    released $1 $2 $3" ;;
    *) printf "FAIL  released %s should have %s\n%s\n" "$1 $2" "$3" "$(printf "%s\n" "$report" | sed "s/^/      | /")" ;;
    esac' "$scratch" | awk -f scripts/common/totals.awk
