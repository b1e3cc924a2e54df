#!/bin/sh
# Usage: run.sh SECONDS FUZZER... Shares the time between them, and stops at the first finding.
set -eu
case $1 in
'' | *[!0-9]* | 0*) echo "SECONDS takes a whole number above 0, not '$1'" >&2 && exit 2 ;;
esac
total=$1
shift
each=$(((total + $# - 1) / $#))

for fuzzer; do
    echo "Running $fuzzer for $each seconds"
    mkdir -p "$fuzzer-corpus"
    case $fuzzer in
    *snapshot) format=rdb && cp scripts/tests/fuzz/seeds/*.rdb "$fuzzer-corpus" ;;
    *) format=resp && cp 06-redis-loop/tests/redis/released.aof "$fuzzer-corpus" ;;
    esac
    if ! "$fuzzer" -max_total_time="$each" -max_len=1024 -timeout=20 -dict="scripts/tests/fuzz/$format.dict" \
        -artifact_prefix="$fuzzer-" "$fuzzer-corpus" >"$fuzzer.log" 2>&1; then
        tail -n 50 "$fuzzer.log"
        echo "To see it again, give $fuzzer the file named above. The whole log is $fuzzer.log"
        exit 1
    fi
    awk '$2 == "DONE" { print "No failure in", substr($1, 2), "inputs, which reached", $4, "edges" }' \
        "$fuzzer.log"
done
