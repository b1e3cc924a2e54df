/* What goes into the append-only file, and what comes back from it. */
#include "../redis.h"

#include <time.h>

static char *releasedLog;

/* Found now, before a test leaves the top of the project for its own folder. */
__attribute__((constructor)) static void findReleasedLog(void) {
    releasedLog = realpath("06-redis-loop/tests/redis/released.aof", NULL);
}

TEST(onlyChanges, "the log is plain RESP, and holds only commands that changed something") {
    static const char *const requests[] = {
        "SET k v",       "GET k", "SET k w NX", "INCR k", "DEL none", "LPOP none", "PERSIST k",
        "EXPIRE none 5", "MULTI", "GET k",      "EXEC",   "MULTI",    "INCR n",    "INCR k",
        "INCR n",        "EXEC",  "MULTI",      "DEL n",  "DISCARD",  "DEL k"};
    int client = loadLog("");
    FOR_EACH(request, requests) ask(client, *request);
    expectLog(asResp("SET k v;MULTI;INCR n;INCR n;EXEC;DEL k"));
}

TEST(absoluteDeadlines, "a relative time in the log would start again at each restart") {
    int client = loadLog("");
    long long earliest = (time(NULL) + 999LL) * 1000;
    expect(client, "SET a v EX 1000", OK);
    expect(client, "SET b v", OK);
    expect(client, "EXPIRE b 1000", ":1\r\n");
    const char *log = readFile(LOG_NAME);
    expectBetween(numberAfter(log, "PXAT\r\n$13\r\n"), earliest, earliest + 100000);
    expectBetween(numberAfter(log, "PEXPIREAT\r\n$1\r\nb\r\n$13\r\n"), earliest, earliest + 100000);
}

TEST(expiryAsDel, "a key that expires, however it is found, must be logged as a DEL") {
    int client = loadLog("");
    say(client, "SET a 5 PXAT 1\r\nINCR a\r\nEXPIRE a 0\r\nSET b v PXAT 1\r\n");
    expectReply(client, OK ":1\r\n:1\r\n" OK);
    awaitMention(client, "DBSIZE", ":0\r\n");
    expectLog(asResp("SET a 5 PXAT 1;DEL a;INCR a;DEL a;SET b v PXAT 1;DEL b"));
}

TEST(blpopAsLpop, "BLPOP must be logged as the LPOP that it came to, after the push") {
    int client = loadLog(""), waiter = newClient();
    block(waiter, "BLPOP none k 0", client);
    expect(client, "RPUSH k a b", ":2\r\n");
    readReply(waiter);
    expectMention(waiter, "BLPOP k 0", "b");
    expect(waiter, "BLPOP k 0.001", "*-1\r\n");
    expectLog(asResp("RPUSH k a b;LPOP k;LPOP k"));
}

TEST(persistedAfterDeadline, "keys must not expire during replay: the log may yet save them") {
    int client = loadLog("");
    say(client, "MULTI\r\nSET n 1 PX 20\r\nINCR n\r\nPERSIST n\r\n"
                "RPUSH l a\r\nPEXPIRE l 20\r\nRPUSH l b\r\nPERSIST l\r\n"
                "SET doomed 1 PX 20\r\nINCR doomed\r\nEXEC\r\n");
    for (int i = 0; i < 11; i++) readReply(client);
    killServer();
    sleepSeconds(0.03);
    client = loadLog("");
    expect(client, "MGET n doomed", "*2\r\n$1\r\n2\r\n" NIL);
    expect(client, "LRANGE l 0 -1", asResp("a b"));
    expect(client, "TTL n", ":-1\r\n");
}

/* Never change released.aof to make this pass: readers have files like it. */
TEST(released, "a log written by an earlier release must load to the same data") {
    static const Exchange cases[] = {
        {"GET greeting", "$8\r\nhi there\r\n"},
        {"GET bytes", "$6\r\na\r\nb\tc\r\n"},
        {"GET empty", "$0\r\n\r\n"},
        {"GET a", "$1\r\n7\r\n"},
        {"GET once", "$6\r\nsecond\r\n"},
        {"GET mortal", "$3\r\nnew\r\n"},
        {"PERSIST mortal", ":1\r\n"},
        {"GET saved", "$1\r\n2\r\n"},
        {"TTL saved", ":-1\r\n"},
        {"GET pair", "$1\r\n2\r\n"},
        {"GET last", "$4\r\nword\r\n"},
        {"EXISTS gone b expired", ":0\r\n"},
        {"LRANGE list 0 -1", "*3\r\n$1\r\na\r\n$1\r\nb\r\n$1\r\nc\r\n"},
        {"DBSIZE", ":10\r\n"},
    };
    if (!releasedLog) fail("cannot find released.aof: run this from the top of the project");
    const char *log = readFile(releasedLog);
    writeLog(log, strlen(log));
    int client = loadLog("");
    play(client, cases);
    expectNotPrinted("unfinished");
}

#define RANDOM_KEYS 12

static const char *randomRequest(void) {
    static const char *const patterns[] = {"SET %d %d",
                                           "SET %d %d NX",
                                           "SET %d %d XX GET",
                                           "SET %d %d KEEPTTL",
                                           "SET %d %d PX 1",
                                           "SET %d %d EX 1000",
                                           "MSET %d %d",
                                           "INCRBY %d %d",
                                           "DECRBY %d %d",
                                           "DEL %d %d",
                                           "RPUSH %d %d a b",
                                           "LPUSH %d %d",
                                           "RPOP %d %d",
                                           "BLPOP %d %d 0.001",
                                           "PEXPIRE %d %d",
                                           "EXPIRE %d 1000",
                                           "PERSIST %d",
                                           "MULTI",
                                           "EXEC",
                                           "EXEC"};
    const char *pattern = patterns[randomBelow(COUNT_OF(patterns))];
    int key = randomBelow(RANDOM_KEYS), number = randomBelow(4);
    return formatText(pattern, key, number);
}

/* The time left is the only thing that may differ, so just whether there is any is noted. */
static const char *describeKey(int client, int key) {
    const char *mortal = askNumber(client, formatText("TTL %d", key)) > 0 ? "mortal " : "";
    bool isList = !strcmp(ask(client, formatText("TYPE %d", key)), "+list\r\n");
    return join(mortal, ask(client, formatText(isList ? "LRANGE %d 0 -1" : "GET %d", key)), "");
}

TEST(randomHistory, "some command changes the data in a way that the log does not repeat") {
    int client = loadLog("--hz 500");
    for (int round = 0; round < 10; round++) {
        for (int i = 0; i < 200; i++) ask(client, randomRequest());
        ask(client, "DISCARD");
        sleepSeconds(0.01); /* past all the short deadlines */
        const char *before[RANDOM_KEYS];
        for (int key = 0; key < RANDOM_KEYS; key++) before[key] = describeKey(client, key);
        client = crashAndReload();
        for (int key = 0; key < RANDOM_KEYS; key++) {
            const char *after = describeKey(client, key);
            if (strcmp(before[key], after) != 0)
                fail("in round %d, key %d was %s, and after a restart is %s", round, key,
                     quoteText(before[key]), quoteText(after));
        }
    }
}
