#!/bin/sh
# Usage: run.sh STAGE [AE [NAME...]]
# Builds the loop tests of the folder STAGE against the folder AE (STAGE/ae), and runs them on each
# backend that this system has, or on $BACKEND. Honours CC, SANITIZE and make's usual flags.
# A NAME is a group (a file in STAGE/tests/ae, less .c), one test, or a file of further tests:
#     run.sh 05-timers work/5.1/ae timers finalizers/afterDeletion mine.c
# $TEST_OBJECTS are the tests compiled already. $ONE_BACKEND leaves out all but the system's best.
# shellcheck disable=SC2086 # lists of flags, names and files are split on purpose
set -u
here=$(dirname "$0")
# shellcheck source=scripts/reader/loop-tests/shared.sh
. "$here/shared.sh"

[ $# -ge 1 ] || die "Usage: $0 STAGE [AE [NAME...]]"
tests=$1/tests/ae
[ -z "${ONE_BACKEND:-}" ] || backends=${backends%% *}
ae=${2:-$1/ae}
[ -d "$tests" ] || die "$1 has no tests of a loop. Stages 04, 05 and 06 do."
[ -f "$ae/ae.h" ] || die "$ae holds no ae.h. Name a copy of $1/ae."
for backend in $backends; do
    [ -f "$ae/backend_$backend.c" ] || die "There is no $ae/backend_$backend.c."
done
shift
[ $# -eq 0 ] || shift

names='' files=''
for name; do
    case $name in
    *.c) file=$name name=$(basename "$name" .c) ;;
    *) file=$tests/${name%%/*}.c ;;
    esac
    [ -f "$file" ] ||
        die "There is no $file. The groups are $(cd "$tests" && echo *.c | sed 's/\.c//g')."
    names="$names $name"
    case "$files " in *" $file "*) ;; *) files="$files $file" ;; esac
done

# compile OBJECT SOURCE FLAG... Unoptimised, because compiling takes longer than the tests do.
compile() {
    object=$scratch/$1 source=$2
    shift 2
    $compiler -O0 -I"$ae" "$@" -c -o "$object" "$source"
}

compileLoop() {
    counting=-fsanitize-coverage=trace-pc # see spy.h
    compile probe "$ae/ae.c" $counting -fsyntax-only 2>/dev/null || counting=''
    for file in "$ae"/*.c; do
        case ${file##*/} in
        backend_*) ;;
        clock.c) compile ae-clock.o "$file" -DaeNowNs=realNowNs || return ;;
        *) compile "ae-${file##*/}.o" "$file" $counting || return ;;
        esac
    done
}

compileTests() {
    [ -z "${TEST_OBJECTS:-}" ] || return 0
    count=0 # names the objects, since two files may share a name
    for file in "$here"/../../common/runner/*.c "$here"/../../common/report.c "$here"/*.c \
        ${files:-"$tests"/*.c}; do
        count=$((count + 1))
        compile "test-$count.o" "$file" -I"$here" || return
    done
}

runOnBackend() {
    compile backend.o "$ae/backend_$1.c" -DaeBackendPoll=realBackendPoll &&
        $compiler ${LDFLAGS:-} -o "$scratch/tests" "$scratch"/*.o ${TEST_OBJECTS:-} \
            ${LDLIBS:-} &&
        ${EMULATOR:-} "$scratch/tests" $names
}

runAll() {
    if ! compileLoop || ! compileTests; then
        echo "FAIL  $ae does not compile with the tests: see the errors above"
        return
    fi
    for backend in $backends; do
        runOnBackend "$backend" || echo "FAIL  the tests did not build or run on $backend"
    done
}

runAll 2>&1 | awk -f "$here/../../common/totals.awk"
