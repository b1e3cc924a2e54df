#!/bin/sh
# Usage: sanitizers.sh COMPILER... Prints which of "address" and "thread" work here, one a line.
# A compiler may take the flag and lack the library. And with some kernels a sanitized program
# crashes or spins at random as it starts, which must not be blamed on a student.
. scripts/common/shell.sh
makeScratch
echo 'int main(void) { return 0; }' >"$scratch/probe.c"

startsEveryTime() (
    # shellcheck disable=SC3045 # dash and bash both have it
    ulimit -t 2 && ulimit -c 0
    for _ in 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20; do
        ASAN_OPTIONS=verify_asan_link_order=0:detect_leaks=0 "$scratch/probe" || return
    done
)

for kind in address thread; do
    if { "$@" -fsanitize=$kind -o "$scratch/probe" "$scratch/probe.c" && startsEveryTime; } >/dev/null 2>&1; then
        echo $kind
    fi
done
