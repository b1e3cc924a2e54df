/* Numbers that do not fit in 32 bits. These bite on a 32-bit build: `make test-cross`. */
#include "../redis.h"

#include <time.h>

TEST(dates, "seconds are multiplied in 32 bits, on their way to milliseconds") {
    int client = loadLog("");
    expect(client, "SET j v EX 100", OK);
    expectBetween(askNumber(client, "TTL j"), 50, 100);
    long long loggedMs = numberAfter(readFile(LOG_NAME), "PXAT\r\n$13\r\n");
    expectBetween(loggedMs / 1000 - time(NULL), 50, 101); /* time() may lag by a tick */
    expect(client, "SET k v EX 5000000000", OK);
    expectBetween(askNumber(client, "TTL k"), 4999999950, 5000000000);
}

TEST(counts, "a count or an index is cut to 32 bits") {
    static const Exchange exchanges[] = {
        {"INCRBY n 4294967297", ":4294967297\r\n"},
        {"RPUSH l a b", ":2\r\n"},
        {"LRANGE l 4294967296 4294967297", "*0\r\n"},
        {"LRANGE l -4294967297 0", "*1\r\n$1\r\na\r\n"},
        {"LPOP l 4294967297", "*2\r\n$1\r\na\r\n$1\r\nb\r\n"},
    };
    int client = startRedis("");
    play(client, exchanges);
}

/* The hole takes no room on the disk. It is damage, which the next start must get as far as. */
TEST(largeLog, "without _FILE_OFFSET_BITS=64, a file stops at 2 GiB") {
    int client = loadLog("");
    if (sizeof(off_t) < 8 || truncate(LOG_NAME, (off_t)(1LL << 32)) == -1)
        skipTest("the test cannot make a file of 4 GiB here");
    expect(client, "SET k v", OK);
    stopServer();
    expectRefusal("--appendonly yes", "offset 0:");
}
