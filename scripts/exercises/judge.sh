#!/bin/sh
# Usage: judge.sh ID FOLDER. Builds a copy of FOLDER in $TMPDIR and runs the exercise's check.sh,
# whose vocabulary is defined here. Exits 1 if a check fails, and 3 if the build does. After a line
# that says why, it exits 4 if this system cannot judge it, and 5 if it is a copy of something else.
# shellcheck disable=SC2030,SC2031 # what `unsanitized` changes is meant to end with its step
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
# shellcheck source=scripts/exercises/build.sh
. "$kit/build.sh"
# shellcheck source=scripts/exercises/objects.sh
. "$kit/objects.sh"
# shellcheck source=scripts/exercises/repair.sh
. "$kit/repair.sh"
# shellcheck source=scripts/exercises/origin.sh
. "$kit/origin.sh"
# shellcheck source=scripts/exercises/results.sh
. "$kit/results.sh"
findExercise "$1"
submission=$2
copy=$TMPDIR/copy server=$TMPDIR/copy/server checker=$top/build/exercise-checker
library='' plainCc=${CC:-cc}
unset MAKEFLAGS MFLAGS MAKELEVEL # CC, SANITIZE and the like still arrive, in the environment
export RESULTS="$TMPDIR/results"
[ -z "${SCORE:-}" ] || export COLLAPSE="$TMPDIR/collapse"

hasSanitizer() {
    grep -q -x "$1" build/sanitizers
}

# Through CC, the sanitizer reaches both the Makefile and the loop's tests. Memory that is
# still held at exit harms nobody, so it counts only if SANITIZE=1 asks for everything.
chooseSanitizer() {
    export CC="$plainCc" ASAN_OPTIONS=verify_asan_link_order=0
    if [ -n "${SANITIZE:-}" ]; then
        return
    elif hasSanitizer address; then
        CC="$plainCc -g1 -fsanitize=address" ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0
    else
        echo "skip  memory-errors        $plainCc has no address sanitizer that works here"
    fi
}

isSanitized() {
    [ "$CC" != "$plainCc" ] || [ "${SANITIZE:-0}" != 0 ]
}

# unsanitized STEP...: that step, on a second build, for a check that a sanitizer would upset.
unsanitized() {
    (
        if isSanitized; then
            export CC="$plainCc" SANITIZE=0
            sanitized=$copy copy=$TMPDIR/plain server=$TMPDIR/plain/server
            [ -d "$copy" ] || { cp -R "$sanitized" "$copy" && build >/dev/null; }
        fi
        "$@"
    ) || exit
}

runChecker() {
    # shellcheck disable=SC2086 # a list of flags, which a failed check may suggest
    set -- --patience "${PATIENCE:-10}" --clients 500 ${CHECK_FLAGS:-} "$@"
    if [ "${BACKEND:-}" = select ] && [ -d "$stage/ae" ]; then set -- --select "$@"; fi
    (cd "$copy" && run "$checker" "$@") || exit 1
}

# checks NAME,NAME [FLAG...]: those checks, on a server started with those flags.
checks() {
    names=$1
    shift
    set -- "$server" "$@"
    [ -z "$library" ] || set -- env LD_PRELOAD="$library" LD_BIND_NOW=1 "$@"
    if [ -z "${SCORE:-}" ] || [ -z "$(pendingAmong "$names")" ]; then
        runChecker --fail-fast --only "$names" "${id%.*}" "$@"
        return
    fi
    runChecker --only "$names" "${id%.*}" "$@"
    names=$(pendingAmong "$names") # the checker stops if echo fails
    [ -z "$names" ] || runChecker --only "$names" "${id%.*}" "$@"
}

# promisesExcept NAME,NAME [FLAG...]: the rest of the stage's promises.
promisesExcept() {
    names=$("$checker" --list "${id%.*}" |
        awk -v except=",$1,memory-leak," '$1 !~ /^ends-/ && !index(except, "," $1 ",") { print $1 }' |
        paste -s -d , -)
    shift
    checks "$names" "$@"
    unsanitized checks memory-leak "$@"
}

promises() {
    promisesExcept '' "$@"
}

# loopTests [GROUP | GROUP/TEST | FILE.c]...: the stage's tests of the loop, on the copy's ae/.
loopTests() {
    run sh scripts/reader/loop-tests/run.sh "$stage" "$copy/ae" "$@"
}

# redisTests GROUP|GROUP/TEST...: the checker's tests of the book's Redis, or the exercise's own.
redisTests() {
    # shellcheck disable=SC2086 # a list of flags
    run "$checker" --patience "${PATIENCE:-10}" --jobs 1 ${CHECK_FLAGS:-} --only "$*" 6 \
        ${library:+env LD_PRELOAD="$library"} "$server"
}

# preloading FILE.c STEP...: that step, with FILE.c loaded into the server ahead of libc.
preloading() {
    onLinux || { echo "skip  ${3:-$2} needs Linux's LD_PRELOAD" && return; }
    library=$TMPDIR/preload.so
    $plainCc -std=gnu11 -shared -fPIC -pthread -o "$library" "$1" -ldl || exit 2
    shift
    "$@"
    library=''
}

# stingy NAME,NAME: those checks, with every write cut short or interrupted. With no LD_PRELOAD the
# file is linked in.
stingy() {
    if onLinux; then
        preloading "$kit/preload/stingy.c" checks "$@"
        return
    fi
    $plainCc -std=gnu11 -c -o "$TMPDIR/stingy.o" "$kit/preload/stingy.c" || exit 2
    build LDLIBS="$TMPDIR/stingy.o ${LDLIBS:-}"
    checks "$@"
    build
}

if otherOrigin "$submission"; then exit 5; fi
chooseSanitizer
firstBuild
# shellcheck source=/dev/null
. "$folder/check.sh"
! hasFailed
