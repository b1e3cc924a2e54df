#!/bin/sh
# Usage: run.sh TARGET [EMULATOR]. Builds stage 06 for that target, and runs a short set of tests.
# Those that drive the server from outside stay native.
set -eu
cc="clang --target=$1" emulator=${2:-}
folder=build/cross/$1
sh scripts/tests/copy-stage.sh 06-redis-loop "$folder"
"${MAKE:-make}" -s -j2 -C "$folder" CC="$cc" CFLAGS='-O2 -Werror' LDFLAGS=-static SANITIZE= BACKEND=epoll
# shellcheck disable=SC2016 # the script expands these
printf '#!/bin/sh\nexec %s "${0%%/*}/server" "$@"\n' "$emulator" >"$folder/run"
chmod +x "$folder/run"

build/checker --patience 20 --only echo,binary,short-writes,half-close,timeout,sigterm 6 "$folder/run"
build/checker --patience 20 --jobs 2 --only widths,commands,protocol,aof,expiry,blocking 6 "$folder/run"
# shellcheck disable=SC2046,SC2086 # the compiler and the list of objects are split on purpose
$cc -std=gnu11 -pthread -static -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 -o "$folder/part-tests" \
    06-redis-loop/tests/redis/*.c scripts/common/runner/*.c scripts/common/report.c scripts/common/text.c \
    $(find "$folder/build" -name '*.o' ! -name server.o)
$emulator "$folder/part-tests" snapshot
CC=$cc LDFLAGS=-static SANITIZE='' BACKEND=epoll EMULATOR=$emulator \
    sh scripts/reader/loop-tests/run.sh 06-redis-loop '' files timers clock order set
