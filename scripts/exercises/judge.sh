#!/bin/sh
# Usage: judge.sh ID FOLDER. Builds a copy of FOLDER in $TMPDIR and runs the exercise's check.sh,
# whose vocabulary is defined here. Exits 1 at the first failed check, 3 if the build fails, and 4
# after a line that says why this system cannot judge it.
# shellcheck disable=SC2030,SC2031 # what `unsanitized` changes is meant to end with its step
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
findExercise "$1"
submission=$2
copy=$TMPDIR/copy server=$TMPDIR/copy/server checker=$PWD/build/exercise-checker
library='' plainCc=${CC:-cc}
unset MAKEFLAGS MFLAGS MAKELEVEL # CC, SANITIZE and the like still arrive, in the environment

hasSanitizer() {
    grep -q -x "$1" build/sanitizers
}

# Through CC, the sanitizer reaches a Makefile of any design, and the loop's tests. Memory that is
# still held at exit harms nobody, so it counts only if SANITIZE=1 asks for everything.
chooseSanitizer() {
    export CC="$plainCc" ASAN_OPTIONS=verify_asan_link_order=0
    if [ -n "${SANITIZE:-}" ]; then
        return
    elif hasSanitizer address; then
        CC="$plainCc -g -fsanitize=address" ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0
    else
        echo "skip  memory-errors        $plainCc has no address sanitizer that works here"
    fi
}

isSanitized() {
    [ "$CC" != "$plainCc" ] || [ "${SANITIZE:-0}" != 0 ]
}

# make reads a carriage return as part of a name. Compilers do not mind them.
copySubmission() {
    mkdir "$copy" && (cd -- "$submission" && cp -R . "$copy") && chmod -R u+w "$copy" || exit 3
    for file in "$copy"/[Mm]akefile "$copy"/*.mk; do
        [ ! -f "$file" ] || { tr -d '\r' <"$file" >"$TMPDIR/unix" && mv "$TMPDIR/unix" "$file"; }
    done
}

# From nothing, because what came with the copy may be stale.
compile() {
    rm -rf "$copy/build" "$server"
    find "$copy" -name '*.o' -exec rm -f {} +
    (cd "$copy" && exec "${MAKE:-make}" -s DEBUG=1 "$@") >"$TMPDIR/build.log" 2>&1
}

# build [VARIABLE=VALUE...]. The copy's own flags may rule the sanitizer out, as -static does.
# shellcheck disable=SC2120 # a check.sh passes them
build() {
    compile "$@" || {
        [ "$CC" != "$plainCc" ] && CC=$plainCc && compile "$@" &&
            echo "skip  memory-errors        the copy does not build with the address sanitizer"
    }
    built=$?
    head -n 40 "$TMPDIR/build.log" | cut -c 1-200
    [ $built -eq 0 ] || exit 3
    [ -x "$server" ] || { echo "make left no ./server." && exit 3; }
}

# unsanitized STEP...: that step, on a second build, for a check that a sanitizer would upset.
unsanitized() {
    (
        if isSanitized; then
            export CC="$plainCc" SANITIZE=0
            copy=$TMPDIR/plain server=$TMPDIR/plain/server
            [ -d "$copy" ] || { copySubmission && build >/dev/null; }
        fi
        "$@"
    ) || exit
}

# What follows the first failure mostly follows from it, and would name causes that are not true.
upToFirstFailure() {
    state=passing
    while IFS= read -r line; do
        case $state:$line in
        passing:FAIL*) state=failing ;;
        failing:'      '*) ;;
        failing:*) state=over ;;
        esac
        case $state:$line in over:[0-9]*' passed, '* | [pf]*) printf '%s\n' "$line" ;; esac
    done
}

# run COMMAND...: any program that prints "ok NAME" and "FAIL NAME" lines, and fails if one did.
run() {
    { "$@"; echo $? >"$TMPDIR/run-status"; } | upToFirstFailure
    [ "$(cat "$TMPDIR/run-status")" = 0 ] || exit 1
}

# checks NAME,NAME [FLAG...]: those checks, on a server started with those flags.
checks() {
    names=$1
    shift
    set -- "$server" "$@"
    [ -z "$library" ] || set -- env LD_PRELOAD="$library" LD_BIND_NOW=1 "$@"
    set -- --fail-fast --patience "${PATIENCE:-10}" --clients 500 --only "$names" "${id%.*}" "$@"
    if [ "${BACKEND:-}" = select ] && [ -d "$stage/ae" ]; then set -- --select "$@"; fi
    (cd "$copy" && run "$checker" "$@") || exit 1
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
    run sh scripts/loop-tests/run.sh "$stage" "$copy/ae" "$@"
}

# redisTests [GROUP | GROUP/TEST]...: stage 06's tests from outside, on the copy's server.
redisTests() {
    run build/redis-tests "$server" "$@"
}

# ownRedisTests FILE.c: the tests in that file, which are written like those in scripts/redis-tests.
ownRedisTests() {
    $plainCc -std=gnu11 -Wall -Wextra -pthread -o "$TMPDIR/own-tests" "$1" scripts/redis-tests/*.c \
        scripts/runner/*.c scripts/common/*.c || exit 2
    run "$TMPDIR/own-tests" "$server"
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
# file is linked in, which takes a Makefile that obeys LDLIBS, as the stage's does.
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

copySubmission
chooseSanitizer
# shellcheck disable=SC2119
build
# shellcheck source=/dev/null
. "$folder/check.sh"
