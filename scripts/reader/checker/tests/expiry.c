/* Keys with deadlines. */
#include "../redis.h"

#include <time.h>

TEST(timeLeft, "EX and EXPIRE count seconds, PX and PEXPIRE milliseconds, and TTL rounds") {
    int client = startRedis("");
    expect(client, "MSET c v d v e v", OK);
    expect(client, "SET a v EX 1000", OK);
    expect(client, "SET b v PX 1000000", OK);
    expect(client, "EXPIRE c 1000", ":1\r\n");
    expect(client, "PEXPIRE d 1000000", ":1\r\n");
    expect(client, formatText("PEXPIREAT e %lld000", time(NULL) + 1000LL), ":1\r\n");
    expect(client, formatText("SET f v EXAT %lld", time(NULL) + 1000LL), OK);
    for (int key = 'a'; key <= 'f'; key++) {
        expectBetween(askNumber(client, formatText("TTL %c", key)), 900, 1000);
        expectBetween(askNumber(client, formatText("PTTL %c", key)), 900000, 1000000);
    }
}

TEST(onAccess, "every command must treat a key past its deadline as gone, cron or no cron") {
    static const Exchange cases[] = {
        {"GET k", NIL},          {"MGET k", "*1\r\n" NIL}, {"EXISTS k", ":0\r\n"},
        {"TYPE k", "+none\r\n"}, {"TTL k", ":-2\r\n"},     {"KEYS *", "*0\r\n"},
        {"DEL k", ":0\r\n"},     {"PERSIST k", ":0\r\n"},  {"EXPIRE k 9", ":0\r\n"},
        {"INCR k", ":1\r\n"},    {"RPUSH k a", ":1\r\n"},  {"SET k v XX", NIL},
    };
    int client = startRedis("--hz 1");
    FOR_EACH(row, cases) {
        expect(client, "SET k 41 PX 1", OK);
        sleepSeconds(0.003);
        expect(client, row->request, row->reply);
    }
}

TEST(active, "serverCron must find expired keys that nobody asks for, and only those") {
    int client = startRedis("--hz 100");
    say(client,
        join("SET kept v\r\nSET later v EX 1000\r\n", repeat("SET %d v PX 20\r\n", 500), ""));
    expectReply(client, repeat(OK, 502));
    awaitMention(client, "INFO keyspace", "keys=2,expires=1");
    expectEqual(infoField(client, "expired_keys"), 500);
    expect(client, "EXISTS kept later", ":2\r\n");
}

TEST(afterSlowCommand, "the cached clock must move on between the commands of one turn") {
    int client = startRedis("");
    say(client, "SET k v PX 5\r\nDEBUG SLEEP 0.02\r\nGET k\r\n");
    expectReply(client, OK OK NIL);
}

TEST(notInTransaction, "the date must stand still while a transaction runs") {
    int client = startRedis("");
    say(client, "MULTI\r\nSET k v PX 5\r\nDEBUG SLEEP 0.02\r\nPTTL k\r\nEXEC\r\nGET k\r\n");
    expectReply(client, OK QUEUED QUEUED QUEUED "*3\r\n" OK OK ":5\r\n" NIL);
}
