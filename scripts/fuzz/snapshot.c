/* Checking a snapshot changes nothing. One that passes loads, in place of what was there, and gives
 * the same data after being saved again, whether as a snapshot or as a log.
 *
 * The seeds were saved by redis-server 7.0 under --rdbchecksum no. They state a checksum of 0,
 * which is not verified, so a mutation is judged by what it says. */
#include "../../06-redis-loop/redis/redis.h"
#include "../../06-redis-loop/tests/redis/drivers.h"

#include <assert.h>

static uint64_t load(slice snapshot) {
    storeSnapshot(snapshot);
    return digestOfKeys();
}

static void checkRoundTrips(slice snapshot) {
    uint64_t digest = load(snapshot);
    deleteAllKeys();
    assert(load(snapshot) == digest);

    buffer saved = captureOutput(writeSnapshot), logged = captureOutput(writeCommands);
    assert(!checkSnapshot(bufferContents(&saved)));
    assert(load(bufferContents(&saved)) == digest);
    deleteAllKeys();
    replayOutcome replayed = replayInPieces(bufferContents(&logged), WHOLE);
    assert(!replayed.damage && replayed.digest == digest);
    bufferClear(&saved);
    bufferClear(&logged);
}

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose the name */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    slice snapshot = {(const char *)data, size};
    setDeadline(setString(NULL, sliceOf("old"), sliceOf("value")), 77);
    uint64_t before = digestOfKeys();
    const char *problem = checkSnapshot(snapshot);
    assert(digestOfKeys() == before);
    if (!problem) {
        assert(checkSnapshot((slice){snapshot.bytes, size - 1}));
        checkRoundTrips(snapshot);
    }
    deleteAllKeys();
    assert(bytesOfData() == 0);
    return 0;
}
