#!/bin/sh
# Usage: job.sh NUMBER. For class.sh: grades one copy of the plan into $scratch/done/NUMBER, or
# takes the report that was kept for the same files and the same grader.
# shellcheck disable=SC2154 # class.sh exports $scratch and $reports
set -u
job=$scratch/jobs/$1
IFS='	' read -r student id _ <"$job.txt"

# Each line after the first is a file of the gathered tree, and its name in the copy.
assemble() {
    rm -rf "$job" && mkdir "$job" || exit 255
    sed 1d "$job.txt" | while IFS='	' read -r path name; do
        case $name in */*) mkdir -p "$job/${name%/*}" ;; esac
        cp "$scratch/tree/$path" "$job/$name"
    done
    (cd "$job" && find . -type f -exec cksum {} +) | LC_ALL=C sort |
        cat "$scratch/grader" "$job.txt" - >"$job.key"
    kept=$reports/.graded/$(cksum <"$job.key" | tr ' ' -)
}

# The key is written last, so that a report which was cut short is never taken.
grade() {
    rm -f "$kept.key"
    SCORE=1 sh scripts/exercises/grade.sh "$id" "$job" >"$job.report" 2>&1
    [ -f "$scratch/all" ] || exit 255
    tail -n 1 "$job.report" | grep -E '^Exercise [0-9.]*: ' | grep -q -v -E ': (not graded|ran out)' &&
        cp "$job.report" "$kept" && cp "$job.key" "$kept.key"
}

assemble
exec 2>/dev/null # after Ctrl-C, the scratch folder goes from under us
if cmp -s "$job.key" "$kept.key" && cp "$kept" "$job.report"; then
    remark=' (graded before)'
else
    remark=''
    grade
fi
mv "$job.report" "$scratch/done/$1" || exit 255
verdict=$(tail -n 1 "$scratch/done/$1" | LC_ALL=C sed -n 's/^Exercise [0-9.]*: \([^:]*\).*/\1/p')
set -- "$scratch"/done/*
printf '%4d of %d  %-4s %-19s %s%s\n' $# "$(($(wc -l <"$scratch/all")))" "$id" "${verdict:-not graded}" \
    "$student" "$remark"
