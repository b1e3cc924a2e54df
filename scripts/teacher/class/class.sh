#!/bin/sh
# Usage: FROM=FOLDER-OR-ARCHIVE [CSV=FILE] class.sh [ID | STAGE]...
# Grades a class into a CSV file, and keeps the reports beside it. In turn: gather unpacks the
# sources, plan.awk finds the students and their copies, job.sh grades each, sheet.awk writes rows.
. scripts/exercises/shared.sh
from=${FROM:-} csv=${CSV:-$work/grades.csv} megabytes=${MAX_MB:-100}
jobs=${JOBS:-$((2 * $(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)))}
reports=${csv%.csv}-reports ignored=${csv%.csv}-ignored.txt
[ -z "$from" ] || [ -e "$from" ] || die "There is no $from."
[ -n "$from" ] || die "Name the folder or archive with the class's work: make grades FROM=folder"
needNumber MAX_MB "$megabytes"
needNumber JOBS "$jobs"
needNumber TIME_LIMIT "${TIME_LIMIT:-1}"
iconv -f "${NAMES:-UTF-8}" -t UTF-8 </dev/null || die "NAMES is an encoding, such as CP932: see iconv -l"
wanted=$([ $# -eq 0 ] || selectIds "$@") || exit

plan() {
    mkdir -p "$scratch/tree" "$scratch/jobs" "$scratch/done" "$OBJECT_CACHE" "$reports/.graded" || exit 2
    ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0 \
        build/gather "$megabytes" "$from" "$scratch/tree" "$reports" >"$scratch/found" || exit 2
    set --
    for part in names sites students copies ignored plan; do set -- "$@" -f "scripts/teacher/class/$part.awk"; done
    LC_ALL=C sort -f -t '	' -k 2,2 "$scratch/found" |
        known=$(allIds | xargs) wanted=$(echo "$wanted" | xargs) from=$from LC_ALL=C awk "$@" \
            >"$scratch/plan" || exit 2
}

# All that a kept verdict depends on, besides the copy itself.
describeGrader() {
    sh scripts/common/sources.sh 2>/dev/null | grep -v '\.md$' | tr '\n' '\0' | xargs -0 cat | cksum
    echo "${CC:-} ${CFLAGS:-} ${SANITIZE:-} ${BACKEND:-} ${PATIENCE:-} ${CHECK_FLAGS:-} $(uname -s)"
}

# A job that is still running sees that the list has gone, and keeps no verdict.
stop() {
    rm -f "$scratch/all"
    kill "$workers"
    die "Stopped. The same command carries on from here."
}

# gradeAll AT-ONCE: grades the jobs that it reads. In the background, so that a signal is heard.
gradeAll() {
    cat >"$scratch/queue"
    [ -s "$scratch/queue" ] || return 0
    xargs -n 1 -P "$1" sh "scripts/teacher/class/job.sh" <"$scratch/queue" &
    workers=$!
    trap stop HUP INT TERM
    wait $workers || exit 2
}

showIgnored() {
    sed -n 's/^ignored	//p' "$scratch/plan" >"$ignored"
    [ -s "$ignored" ] || { echo "Nothing was ignored." && return; }
    echo "Ignored, as $ignored also lists:"
    sed 's/^/  /' "$ignored"
}

keepReports() {
    while IFS='	' read -r student id job; do
        if [ -n "$job" ]; then
            mkdir -p "$reports/$student" && cp "$scratch/done/$job" "$reports/$student/$id.txt"
        else
            rm -f "$reports/$student/$id.txt"
        fi
    done <"$scratch/reports"
}

makeScratch
export scratch reports OBJECT_CACHE="$scratch/objects"
plan
if ! grep -q '^exercise	' "$scratch/plan" || ! grep -q '^student	' "$scratch/plan"; then
    showIgnored
    die "$from has nothing like STUDENT/3.2/. If each student's folder is one copy, add ONLY=3.2"
fi

echo "This builds and runs the students' code as you, with no sandbox."
describeGrader >"$scratch/grader"
awk -F '\t' '$1 == "copy" { print $2 }' "$scratch/plan" >"$scratch/all"
gradeAll "$jobs" <"$scratch/all"
# The clock is the one judge that company could sway, so such a copy gets a second try, alone.
(cd "$scratch/done" && grep -s -l '^Exercise [0-9.]*: ran out of time' ./*) | cut -c 3- >"$scratch/slow"
[ "$jobs" = 1 ] || gradeAll 1 <"$scratch/slow"

LC_ALL=C awk -f "scripts/teacher/class/sheet.awk" "$scratch/plan" >"$scratch/sheet" || exit 2
cat "$scratch/sheet" >"$csv" || exit 2
keepReports
printf '\nWrote %s: %s. The full reports are in %s/\n' "$csv" "$(cat "$scratch/totals")" "$reports"
sed -n 's/^remark	//p' "$scratch/plan"
showIgnored
