#!/bin/sh
# Usage: judge.sh ID FOLDER. Builds a copy of FOLDER in $TMPDIR and runs the exercise's check.sh,
# whose vocabulary is defined here. Exits 1 at the first failed check, and 3 if the build fails.
# shellcheck source=scripts/exercises/shared.sh
. scripts/exercises/shared.sh
findExercise "$1"
copy=$TMPDIR/copy server=$TMPDIR/copy/server checker=$PWD/build/exercise-checker
library=''
unset MAKEFLAGS MFLAGS MAKELEVEL # CC, SANITIZE and the like still arrive, in the environment

# make reads a carriage return as part of a name. Compilers do not mind them.
copySubmission() {
    mkdir "$copy" && (cd -- "$1" && cp -R . "$copy") && chmod -R u+w "$copy" || exit 3
    for file in "$copy"/[Mm]akefile "$copy"/*.mk; do
        [ ! -f "$file" ] || { tr -d '\r' <"$file" >"$TMPDIR/unix" && mv "$TMPDIR/unix" "$file"; }
    done
}

# build [VARIABLE=VALUE...]: from nothing, because what came with the copy may be stale.
# shellcheck disable=SC2120 # a check.sh passes them
build() {
    rm -rf "$copy/build" "$server"
    find "$copy" -name '*.o' -exec rm -f {} +
    (cd "$copy" && exec "${MAKE:-make}" -s DEBUG=1 "$@") >"$TMPDIR/build.log" 2>&1
    built=$?
    head -n 40 "$TMPDIR/build.log" | cut -c 1-200
    [ $built -eq 0 ] || exit 3
    [ -x "$server" ] || { echo "make left no ./server." && exit 3; }
}

# run COMMAND...: any program that prints "ok NAME" and "FAIL NAME" lines, and fails if one did.
run() {
    "$@" || exit 1
}

# checks NAME,NAME [FLAG...]: those checks, on a server started with those flags.
checks() {
    names=$1
    shift
    set -- "$server" "$@"
    [ -z "$library" ] || set -- env LD_PRELOAD="$library" LD_BIND_NOW=1 \
        ASAN_OPTIONS=verify_asan_link_order=0 "$@"
    set -- --fail-fast --patience "${PATIENCE:-10}" --clients 500 --only "$names" "${id%.*}" "$@"
    if [ "${BACKEND:-}" = select ] && [ -d "$stage/ae" ]; then set -- --select "$@"; fi
    (cd "$copy" && run "$checker" "$@") || exit 1
}

# promisesExcept NAME,NAME [FLAG...]: the rest of the stage's promises.
promisesExcept() {
    names=$("$checker" --list "${id%.*}" |
        awk -v except=",$1," '$1 !~ /^ends-/ && !index(except, "," $1 ",") { print $1 }' |
        paste -s -d , -)
    shift
    checks "$names" "$@"
}

promises() {
    promisesExcept '' "$@"
}

# loopTests [GROUP | GROUP/TEST | FILE.c]...: the stage's tests of the loop, on the copy's ae/.
# Passes that follow a failure are not shown: a hundred of them would scroll it off the screen.
loopTests() {
    { sh scripts/loop-tests/run.sh "$stage" "$copy/ae" "$@"; echo $? >"$TMPDIR/loop-status"; } |
        awk '/^FAIL  / { failed = 1 } !(failed && /^ok  /) { print; fflush() }'
    [ "$(cat "$TMPDIR/loop-status")" = 0 ] || exit 1
}

# redisTests [GROUP | GROUP/TEST]...: stage 06's tests from outside, on the copy's server.
redisTests() {
    run build/redis-tests "$server" "$@"
}

# ownRedisTests FILE.c: the tests in that file, which are written like those in scripts/redis-tests.
ownRedisTests() {
    ${CC:-cc} -std=gnu11 -Wall -Wextra -pthread -o "$TMPDIR/own-tests" "$1" scripts/redis-tests/*.c \
        scripts/loop-tests/expect.c scripts/common/*.c || exit 2
    run "$TMPDIR/own-tests" "$server"
}

onLinux() {
    [ "$(uname -s)" = Linux ]
}

# preloading FILE.c STEP...: that step, with FILE.c loaded into the server ahead of libc.
preloading() {
    onLinux || { echo "skip  ${3:-$2} needs Linux's LD_PRELOAD" && return; }
    library=$TMPDIR/preload.so
    ${CC:-cc} -std=gnu11 -shared -fPIC -pthread -o "$library" "$1" -ldl || exit 2
    shift
    "$@"
    library=''
}

copySubmission "$2"
# shellcheck disable=SC2119
build
# shellcheck source=/dev/null
. "$folder/check.sh"
