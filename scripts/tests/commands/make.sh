#!/bin/sh
# Tests the make commands as a reader types them, in a scratch copy of the project.
# shellcheck disable=SC2030,SC2031 # some tests change PATH, each in a subshell of its own
. scripts/common/shell.sh
makeScratch
sh scripts/common/sources.sh | sh scripts/common/copy.sh "$scratch"
cd "$scratch" || exit 1
unset MAKEFLAGS MFLAGS MAKELEVEL BACKEND SANITIZE DEBUG N ONLY SERVER
export CFLAGS=-O0

check() {
    if "$@"; then echo "ok    $*"; else echo "FAIL  $*" && sed 's/^/      | /' output; fi >>verdicts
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
    make "$@" >output 2>&1 && cmp -s run "$folder/server" && ./run --help >output
}

compilesNothing() {
    make "$@" >output 2>&1 && ! grep -q -e ' -c ' output
}

# The pipe's reader has gone before the first byte is written.
stopsQuietly() {
    rm -f gone
    { until [ -e gone ]; do sleep 0.01; done && make "$@" 2>output; } | { exec <&- && touch gone; }
    [ ! -s output ]
}

onlyListsRedis() {
    prints '^make diff 6.3  Replies' diff 6 && ! grep -q '^+++ .*/redis/' output &&
        [ "$(sed '1,/^make diff 6.2/d' output | grep -o '[a-z/]*\.[ch]' | sort)" = \
            "$(cd 06-redis-loop/redis && printf '%s\n' *.[ch] */*.[ch] | sort)" ]
}

partsAddUp() {
    mkdir patched && cp -R 05-timers/Makefile 05-timers/*.[ch] 05-timers/ae patched
    for part in 1 2 3 4 5 6; do
        make diff 6.$part | patch -f -p1 -d patched >output || return
    done
    sh scripts/reader/diff.sh 06-redis-loop patched >output && [ ! -s output ]
}

failsThroughAPipe() {
    { sh scripts/common/pipeable.sh sh -c 'yes | head -n 100000; exit 3'; echo $? >output; } | :
    [ "$(cat output)" = 3 ]
}

ignoresStrayCopies() {
    for stray in 'server copy.c' 'server(1).c' 'ae/ae 2.c'; do cp 04-reactor/server.c "04-reactor/$stray"; done
    prints 'now 04' stage 4 BACKEND=poll
}

worksWithoutLinks() (
    mkdir no-links && printf '#!/bin/sh\nexit 1\n' >no-links/ln && chmod +x no-links/ln
    PATH=$PWD/no-links:$PATH
    prints 'now 04' stage 4 BACKEND=poll && [ ! -L run ] && ./run --help | grep -q maxclients &&
        prints 'now 01' stage 1 && ! ./run --help | grep -q maxclients
)

# Everything is dated in the future, so no date can tell make that the setting has changed.
noticesSettingWithoutDates() {
    make stage 1 >output 2>&1 && touch -t 203701010000 01-blocking/server 01-blocking/build/* &&
        prints '-DNEW .*-c .* server\.c' stage 1 CPPFLAGS=-DNEW && grep -q -e '-o server' output
}

# A stand-in for make tells what the builds and the suites would be given.
testKeepsOptionsToItself() {
    # shellcheck disable=SC2016 # the stand-in expands these
    printf '#!/bin/sh\necho "[$MAKEFLAGS$MFLAGS]" >>given\necho 1 passed, 0 failed\n' >stand-in
    chmod +x stand-in
    make -j2 -B -k -w test MAKE=./stand-in >output 2>&1 && [ "$(sort -u given)" = '[]' ]
}

ignoresCdPath() (
    export CDPATH=".:$HOME"
    prints 'now step 8' step 8
)

cleansFirst() {
    make stage 1 >output 2>&1 && prints 'now 01' -j4 clean stage 1 &&
        [ "$(sed -n 1p output)" = 'rm -rf build run' ] && ./run --help >output
}

# A stand-in for BusyBox's tar, which has no -T.
packsWithAnyTar() (
    mkdir small-tar
    printf '#!/bin/sh\ncase " $* " in *" -T "*) exit 1 ;; esac\nexec %s "$@"\n' "$(command -v tar)" >small-tar/tar
    chmod +x small-tar/tar
    PATH=$PWD/small-tar:$PATH
    prints Wrote dist && tar -tzf ./*-loop.tar.gz | grep -q 01-blocking/server.c
)

# Whether a sanitized program can start depends on the limits, and not only on the compiler.
probesSanitizersAgain() (
    make build/sanitizers >output 2>&1 && echo stale >build/sanitizers || exit
    # shellcheck disable=SC3045 # dash and bash both have it
    ulimit -S -s 4000
    make build/sanitizers >output 2>&1 && ! grep -q stale build/sanitizers
)

listedTargetsExist() {
    for target in $(make help-all | awk '$1 == "make" && $2 != "build" { print $2 }'); do
        ! make -n "$target" MAKE=true 2>&1 | grep -E 'no target|No rule' >output || return
    done
}

cleanKeepsWork() {
    mkdir -p work/1.1 && touch work/1.1/server && make clean >output 2>&1 &&
        [ -e work/1.1/server ] && [ ! -e 01-blocking/server ] && [ ! -e run ] && [ ! -L run ]
}

for name in 1 01 blocking 01-blocking 01-blocking/ N=1; do check selects 01-blocking stage "$name"; done
check selects 04-reactor stage 4 BACKEND=select
check compilesNothing stage 4 BACKEND=select
check prints '-o server .*backend_poll' stage 4 BACKEND=poll
check prints '-g3 .* server\.c' stage 1 DEBUG=1
check prints '-DMINE .* server\.c' stage 1 CPPFLAGS=-DMINE
check prints '-L/ .*-o server .* -lm' stage 1 LDFLAGS=-L/ LDLIBS=-lm
check prints '^\+.*pthread_create' diff 2
check prints '^\+\+\+ 06-redis-loop/connection\.c' diff redis-loop
check prints '^\+\+\+ after-6\.3/redis/replay\.c' diff N=6.3
check onlyListsRedis
check partsAddUp
for command in 'diff 6' 'diff 6.4' help exercises 'exercise 1.1' 'hint 1.1' 'solution 1.1'; do
    # shellcheck disable=SC2086 # a target and its argument
    check stopsQuietly $command
done
check test -f work/1.1/server.c
check failsThroughAPipe
check ignoresStrayCopies
check worksWithoutLinks
check noticesSettingWithoutDates
check testKeepsOptionsToItself
check ignoresCdPath
check cleansFirst
check packsWithAnyTar
check probesSanitizersAgain
check prints 'make stage 3' help
check listedTargetsExist

check refuses "no stage '7'.*01-blocking.*06-redis-loop" stage 7
check refuses "no stage '1 2'" stage 1 2
check refuses "Name a stage" stage
check refuses "no target 'tset'.*make help" tset
check refuses "no target '3'" 3
check refuses "no stage before it" diff 1
check refuses "no part '6.9'.*6.1 to 6.6" diff 6.9
check refuses "no backend 'iocp'.*epoll kqueue poll select" stage 4 BACKEND=iocp
check cleanKeepsWork
awk -f scripts/common/totals.awk verdicts
