/* The older spellings that client libraries still send, SCAN, and what redis-cli asks for. */
#include "../redis.h"

#define WRONG_TYPE "-WRONGTYPE Operation against a key holding the wrong kind of value\r\n"

TEST(replies, "each replies as Redis does, and its effect outlives a crash") {
    static const Exchange before[] = {
        {"SET flushed 1", OK},
        {"FLUSHDB", OK},
        {"SETEX a 1000 one", OK},
        {"SETEX a 0 two", "-ERR invalid expire time in 'setex' command\r\n"},
        {"PSETEX b 1000000 three", OK},
        {"SETNX b four", ":0\r\n"},
        {"SETNX c five", ":1\r\n"},
        {"EXPIREAT c 4000000000", ":1\r\n"},
        {"MSET d 1 e 1", OK},
        {"UNLINK d none", ":1\r\n"},
        {"EXPIREAT e 1", ":1\r\n"},
        {"RPUSH l x y", ":2\r\n"},
        {"BRPOP none l 0", "*2\r\n$1\r\nl\r\n$1\r\ny\r\n"},
        {"STRLEN l", WRONG_TYPE},
    };
    static const Exchange after[] = {
        {"DBSIZE", ":4\r\n"},
        {"STRLEN b", ":5\r\n"},
        {"STRLEN none", ":0\r\n"},
        {"LRANGE l 0 -1", "*1\r\n$1\r\nx\r\n"},
        {"PERSIST c", ":1\r\n"},
        {"SCAN 0 MATCH [al] TYPE list COUNT 100", "*2\r\n$1\r\n0\r\n*1\r\n$1\r\nl\r\n"},
    };
    int client = loadLog("");
    play(client, before);
    client = crashAndReload();
    play(client, after);
    expectBetween(askNumber(client, "TTL a"), 900, 1000);
    expectBetween(askNumber(client, "TTL b"), 900, 1000);
}

TEST(waitersAtBothEnds, "each waiter is served from the end that it asked for") {
    int pusher = loadLog(""), right = newClient(), left = newClient();
    block(right, "BRPOP l 0", pusher);
    block(left, "BLPOP l 0", pusher);
    expect(pusher, "RPUSH l a b c", ":3\r\n");
    expectReply(right, asResp("l c"));
    expectReply(left, asResp("l a"));
    expectLog(asResp("RPUSH l a b c;RPOP l;LPOP l"));
}

TEST(scanInSlices, "SCAN does a little at a time, and misses no key while others come and go") {
    enum { KEYS = 300 };
    int client = startRedis(""), seen[KEYS] = {0}, calls = 0;
    const char *add = join("MSET", repeat(" x%d v", 3000), "");
    const char *drop = join("DEL", repeat(" x%d", 3000), "");
    expect(client, join("MSET", repeat(" k%d v", KEYS), ""), OK);
    long long cursor = 0;
    do {
        const char *reply = ask(client, formatText("SCAN %lld MATCH k* COUNT 50", cursor));
        cursor = atoll(strchr(strchr(reply, '$'), '\n'));
        for (const char *key = reply; (key = strchr(key, 'k')); key++) seen[atoi(key + 1)]++;
        ask(client, calls++ % 2 ? drop : add);
    } while (cursor != 0);
    expectBetween(calls, 5, 100);
    for (int i = 0; i < KEYS; i++) expectEqual(seen[i], 1);
}

TEST(usedMemory, "used_memory rises with the data, and falls back when that goes") {
    int client = startRedis("");
    long long empty = infoField(client, "used_memory");
    expect(client, join("SETEX s 1000 ", repeat("v", 30000), ""), OK);
    expect(client, join("RPUSH l ", repeat("v", 20000), ""), ":1\r\n");
    expectBetween(infoField(client, "used_memory") - empty, 50000, 51000);
    expect(client, "SET s shorter KEEPTTL", OK);
    expectBetween(askNumber(client, "TTL s"), 900, 1000);
    expect(client, "FLUSHDB", OK);
    expectEqual(infoField(client, "used_memory"), empty);
}
