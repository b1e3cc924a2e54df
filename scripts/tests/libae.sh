#!/bin/sh
# Usage: libae.sh STAGE. Checks libae.a as a program that links it would see it.
# It is built in a copy, because other tests may be using the stage's folder.
# shellcheck disable=SC2086 # lists of flags are split on purpose
set -u
. scripts/reader/loop-tests/shared.sh
stage=${1:?name the folder of a stage}
cp -R "$stage/Makefile" "$stage/ae" "$scratch"

build() {
    "${MAKE:-make}" -s -C "$scratch" libae.a "$@" || echo "FAIL  make libae.a $*"
}

# expect NAME WANTED GOT LIKELY_CAUSE
expect() {
    if [ "$2" = "$3" ]; then
        echo "ok    libae/$1"
    else
        printf 'FAIL  libae/%s\n      expected "%s", got "%s"\n      likely cause: %s\n' "$@"
    fi
}

# The symbols whose nm type matches $1, less the underscore that macOS puts first.
symbols() {
    nm -P "$scratch/libae.a" | awk -v type="$1" '$2 ~ type { sub(/^_/, "", $1); print $1 }'
}

checkSymbols() {
    # Sanitizers add data, and a position-independent table of constants looks writable to nm.
    build BACKEND="$1" SANITIZE= CFLAGS='-O0 -fno-pic'
    expect "exportsOnlyAeNames ($1)" aeMain "$(symbols '^[A-TV-Z]$' | sed '/^aeMain$/b
/^ae[A-Z]/d')" "a helper is not static"
    expect "hasNoWritableGlobals ($1)" '' "$(symbols '^[BbCDd]$')" \
        "state is in a global or static variable, where every loop shares it"
}

checkExample() {
    build CFLAGS="${CFLAGS:-} -O0"
    $compiler -I"$scratch/ae" ${LDFLAGS:-} -o "$scratch/countdown" \
        "$stage/tests/libae/countdown.c" "$scratch/libae.a" ${LDLIBS:-}
    expect exampleRuns "3 2 1 lift-off status 0" \
        "$({ "$scratch/countdown"; echo "status $?"; } | xargs)" \
        "the example in docs/ae-api.md no longer fits the library"
}

{
    for backend in $backends; do checkSymbols "$backend"; done
    checkExample
} 2>&1 | awk -f scripts/common/totals.awk
