# shellcheck shell=sh disable=SC2154
# The starter fails: parser/multibulkRequests parser/fromStranger parser/fromFile parser/resumes
# The starter fails: parser/randomRequests protocol limits auth recovery

# The stage's tests of the parser include its headers by relative paths. Here they are given the
# copy's, wherever it keeps them: one from the first release has them all directly in redis/.
mkdir "$TMPDIR/tests" && cp "$stage"/tests/redis/parser.c "$stage"/tests/redis/pieces.[ch] \
    "$stage"/tests/redis/unit.h "$stage"/tests/redis/main.c "$TMPDIR/tests" || exit 2
for file in "$TMPDIR"/tests/*; do
    sed 's|^#include "\.\./.*/|#include "|' "$file" >"$TMPDIR/flat" && mv "$TMPDIR/flat" "$file"
done
(
    # shellcheck source=scripts/reader/loop-tests/shared.sh
    . scripts/reader/loop-tests/shared.sh
    cd "$copy" && rm build/server.o || exit
    # shellcheck disable=SC2046 # a list of objects
    $compiler -iquote redis -iquote redis/base -iquote redis/protocol -iquote "$top/scripts/common/runner" \
        -iquote "$top/scripts/common" -o "$TMPDIR/parser-tests" "$TMPDIR"/tests/*.c \
        "$top"/scripts/common/runner/*.c "$top/scripts/common/report.c" "$top/scripts/common/text.c" \
        $(find build -name '*.o')
) || exit 3
run "$TMPDIR/parser-tests"
redisTests protocol limits/inlineLine limits/bulkLength limits/declaredLength auth/smallRequests \
    recovery/tornCommand recovery/damage
