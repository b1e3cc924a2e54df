#!/bin/sh
# Proves that every check can fail, and that the chapters' traps are caught: each line of the two
# tables must fail its check, in the right words.
set -u
tables='scripts/tests/faults/faults.txt scripts/tests/faults/traps.txt'

# shellcheck disable=SC2086 # two names
rows() {
    grep -h '^[a-z]' $tables
}

# Most faults show as a wait that runs out, so the wait is short. On a busy machine it may run out
# somewhere else, so a miss or a skip is tried again with more patience.
tryFault() {
    read -r program fault check words <<END
$(rows | sed -n "$1p")
END
    for patience in 1 4 10; do
        # As stage 5 the server is held to the book's words on a refusal; as stage 2 it is not.
        case $check in out-of-descriptors) stage=2 ;; *) stage=5 ;; esac
        output=$(build/checker --strict --patience $patience --clients 2000 --only "$check" \
            $stage "build/$program" --fault "$fault")
        case $?:$(printf %s "$output" | tr -s ' \n' '  ') in
        "1:FAIL $check "*"$words"*) echo "ok    $check catches $fault" && return ;;
        0:skip* | 0:*"Memory is weighed from"*)
            [ $patience = 10 ] && printf '%s\n' "$output" | sed '$d; s/^ok  /skip/' && return ;;
        esac
    done
    printf 'FAIL  %s misses %s, or does not say: %s\n' "$check" "$fault" "$words"
    printf '%s\n' "$output" | sed 's/^/      /'
}

findUnproven() {
    proven=$(rows | awk '{ print $3 }')
    build/checker --list | grep -v '^[^ ]* *on request' | while read -r check _; do
        echo "$proven" | grep -q -x "$check" || echo "FAIL  no fault shows that $check can fail"
    done
}

if [ $# -gt 0 ]; then
    tryFault "$1"
    exit 0
fi
{
    findUnproven
    rows | awk '{ print NR }' | xargs -n 1 -P 8 sh "$0"
} | awk -f scripts/common/totals.awk
