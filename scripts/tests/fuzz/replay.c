/* Any file is loaded or refused, the same way however it is read. And cutting it where the server
 * cuts it, or says to, leaves a file that loads whole. */
#include "../../../06-redis-loop/tests/redis/drivers.h"

#include <assert.h>

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose the name */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    slice log = {(const char *)data, size};
    replayOutcome whole = replayInPieces(log, WHOLE);
    assert(whole.safeOffset <= whole.offset && whole.offset <= (long long)size);

    replayOutcome split = replayInPieces(log, (cuts){size / 3 + 1, size % 61 + 1});
    assert(split.damage == whole.damage && split.digest == whole.digest);
    assert(split.offset == whole.offset && split.safeOffset == whole.safeOffset);

    replayOutcome cut = replayInPieces((slice){log.bytes, whole.safeOffset}, WHOLE);
    assert(!cut.damage && cut.safeOffset == whole.safeOffset);
    assert(whole.damage || cut.digest == whole.digest);
    return 0;
}
