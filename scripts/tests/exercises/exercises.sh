#!/bin/sh
# Usage: exercises.sh [ID | STAGE]... Runs prove.sh on those exercises, or all, several at a time.
. scripts/exercises/shared.sh
needSolutions
ids=$(selectIds "$@") || exit

# Each report is printed in one piece. The later stages take longest, so they go first.
# shellcheck disable=SC2016 # the inner shell expands these
echo "$ids" | sort -r | xargs -n 1 -P "${JOBS:-4}" sh -c '
    report=$(sh "$0" "$1" 2>&1) || report="$report
FAIL  $1 could not be tested"
    printf "%s\n" "$report"' scripts/tests/exercises/prove.sh | awk -f scripts/common/totals.awk
