#!/bin/sh
# Tests the make commands as a reader types them, in a scratch copy of the project.
set -u
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
sh scripts/dist/sources.sh | tar -cf - -T - | tar -xf - -C "$scratch"
cd "$scratch" || exit 1
unset MAKEFLAGS MFLAGS MAKELEVEL BACKEND SANITIZE DEBUG
export CFLAGS=-O0
passed=0 failed=0

check() {
    if "$@"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED: $*"
        cat output
    fi
}

# Usage: prints PATTERN ARGUMENT...
prints() {
    pattern=$1
    shift
    make "$@" >output 2>&1 && grep -Eq -e "$pattern" output
}

refuses() {
    pattern=$1
    shift
    ! make "$@" >output 2>&1 && grep -Eq -e "$pattern" output &&
        [ "$(grep -vc 'Error [0-9]' output)" -eq 1 ]
}

selects() {
    folder=$1
    shift
    rm -f run
    make "$@" >output 2>&1 && [ "$(readlink run)" = "$folder/server" ] && ./run --help >output
}

compilesNothing() {
    make "$@" >output 2>&1 && ! grep -q -e ' -c ' output
}

diffStopsQuietly() {
    (make diff 6 | head -n 1 >/dev/null) 2>output
    ! grep -q Error output
}

cleanKeepsWork() {
    mkdir -p work/1.1 && touch work/1.1/server && make clean >output 2>&1 &&
        [ -e work/1.1/server ] && [ ! -e 01-blocking/server ] && [ ! -L run ]
}

for name in 1 01 blocking 01-blocking 01-blocking/ N=1; do check selects 01-blocking stage "$name"; done
check selects 04-reactor stage 4 BACKEND=select
check compilesNothing stage 4 BACKEND=select
check prints '-o server .*backend_poll' stage 4 BACKEND=poll
check prints '-g3 .* server\.c' stage 1 DEBUG=1
check prints '-DMINE .* server\.c' stage 1 CPPFLAGS=-DMINE
check prints '-L/ .*-o server .* -lm' stage 1 LDFLAGS=-L/ LDLIBS=-lm
check prints '^\+.*pthread_create' diff 2
check prints '^\+\+\+ 06-redis-loop/redis/client\.c' diff redis-loop
check diffStopsQuietly
check prints 'make stage 3' help

check refuses "no stage '7'.*01-blocking.*06-redis-loop" stage 7
check refuses "no stage '1 2'" stage 1 2
check refuses "Name a stage" stage
check refuses "no target 'tset'.* test" tset
check refuses "no target '3'" 3
check refuses "no stage before it" diff 1
check refuses "no backend 'iocp'.*epoll kqueue poll select" stage 4 BACKEND=iocp
check cleanKeepsWork

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
