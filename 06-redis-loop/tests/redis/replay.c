#include "../../redis/protocol/encode.h"
#include "drivers.h"
#include "unit.h"

static const char *const commands[][3] = {{"SET", "a", "a longer value"},
                                          {"RPUSH", "l", "x"},
                                          {"MULTI"},
                                          {"INCR", "n"},
                                          {"LPOP", "l"},
                                          {"EXEC"},
                                          {"PEXPIREAT", "a", "1000"},
                                          {"SET", "last", "1"}};
enum { MULTI_AT = 2, EXEC_AT = 5, COMMANDS = COUNT_OF(commands) };

static buffer logged;
static long long starts[COMMANDS + 1]; /* of each command, and the end of the last */

static void buildLog(void) {
    for (int i = 0; i < COMMANDS; i++) {
        slice words[3];
        int count = 0;
        for (; count < 3 && commands[i][count]; count++) words[count] = sliceOf(commands[i][count]);
        encodeArray(&logged, count, words);
        starts[i + 1] = logged.length;
    }
}

static int commandAt(long long offset) {
    int index = 0;
    while (index < COMMANDS && starts[index + 1] <= offset) index++;
    return index;
}

static replayOutcome replayFirst(size_t length, cuts sizes) {
    return replayInPieces((slice){logged.bytes, length}, sizes);
}

TEST(cutAnywhere, "a cut log is never damage, and gives the data of its last safe point") {
    buildLog();
    for (size_t length = 0; length <= logged.length; length++) {
        int torn = commandAt(length);
        long long safeOffset = starts[torn > MULTI_AT && torn <= EXEC_AT ? MULTI_AT : torn];
        replayOutcome got = replayFirst(length, (cuts){1, 7});
        if (got.damage || got.safeOffset != safeOffset)
            fail("cut to %zu bytes, expected it safe to %lld, got %lld, with the damage: %s",
                 length, safeOffset, got.safeOffset, got.damage ? got.damage : "none");
        expectTrue(got.digest == replayFirst(safeOffset, WHOLE).digest);
    }
    expectTrue(replayFirst(starts[MULTI_AT], WHOLE).digest !=
               replayFirst(logged.length, WHOLE).digest);
}

/* With no checksum, a changed key or value loads. What must never happen is that the commands
 * after the damage are taken for a torn tail, and cut off. */
TEST(damageAnywhere, "damage before the last command must not pass for a torn tail") {
    buildLog();
    for (long long at = 0; at < starts[COMMANDS - 1]; at++) {
        char original = logged.bytes[at];
        for (int byte = 0; byte < 256; byte++) {
            logged.bytes[at] = byte;
            replayOutcome got = replayFirst(logged.length, WHOLE);
            if (got.damage ? got.offset >= starts[commandAt(at)]
                           : got.safeOffset == starts[COMMANDS])
                continue;
            fail("with byte %lld changed to %d, replay stopped at %lld, with the damage: %s", at,
                 byte, got.offset, got.damage ? got.damage : "none");
        }
        logged.bytes[at] = original;
    }
}

TEST(tornValueThatHoldsResp, "commands inside a torn value are data, unless one ends the file") {
    slice log = sliceOf("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$99\r\n*2\r\n$3\r\nDEL\r\n$1\r\nk\r\nmore");
    replayOutcome got = replayInPieces(log, WHOLE);
    expectTrue(!got.damage && got.safeOffset == 0);
    log.length -= strlen("more");
    expectTrue(replayInPieces(log, WHOLE).damage);
}

TEST(tornValueInMidLine, "a logged command follows a line end, so one that does not is data") {
    slice log = sliceOf("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$99\r\nsee *2\r\n$3\r\nDEL\r\n$1\r\nk\r\n");
    expectTrue(!replayInPieces(log, WHOLE).damage);
}
