# shellcheck shell=sh disable=SC2154
# The starter fails: parser/multibulkRequests

# The stage's tests of the parser find their headers by relative paths, so they move into the copy.
rm -rf "$copy/tests" && mkdir "$copy/tests" && cp -R "$stage/tests/redis" "$copy/tests" &&
    ln -s "$PWD/scripts" "$TMPDIR/scripts" || exit 2
(
    # shellcheck source=scripts/loop-tests/shared.sh
    . scripts/loop-tests/shared.sh
    cd "$TMPDIR" && rm copy/build/server.o &&
        $compiler -o parser-tests copy/tests/redis/main.c copy/tests/redis/parser.c \
            copy/tests/redis/drivers.c scripts/redis-tests/harness.c scripts/loop-tests/expect.c \
            scripts/common/report.c scripts/common/text.c copy/build/*.o copy/build/*/*.o
) || exit 3
run "$TMPDIR/parser-tests"
redisTests protocol limits/inlineLine limits/bulkLength limits/declaredLength auth/smallRequests \
    recovery/tornCommand recovery/damage
