/* --requirepass. */
#include "../redis.h"

#define WITH_PASSWORD "--requirepass hunter2"
#define NOAUTH "-NOAUTH Authentication required.\r\n"
#define WRONGPASS "-WRONGPASS invalid username-password pair or user is disabled.\r\n"

TEST(onlyThreeCommands, "before AUTH, processCommand must refuse all but AUTH, HELLO and QUIT") {
    static const char *const requests[] = {"PING",           "ECHO a",
                                           "SELECT 0",       "CLIENT ID",
                                           "CLIENT LIST",    "CLIENT SETNAME a",
                                           "CLIENT GETNAME", "CLIENT SETINFO lib-name a",
                                           "COMMAND COUNT",  "CONFIG GET *",
                                           "INFO",           "MONITOR",
                                           "SLOWLOG GET",    "SLOWLOG LEN",
                                           "SLOWLOG RESET",  "DEBUG SLEEP 0",
                                           "SHUTDOWN",       "GET k",
                                           "SET k v",        "MGET k",
                                           "MSET k v",       "INCR k",
                                           "DECR k",         "INCRBY k 1",
                                           "DECRBY k 1",     "DEL k",
                                           "EXISTS k",       "TYPE k",
                                           "KEYS *",         "DBSIZE",
                                           "FLUSHALL",       "EXPIRE k 1",
                                           "PEXPIRE k 1",    "PEXPIREAT k 1",
                                           "TTL k",          "PTTL k",
                                           "PERSIST k",      "LPUSH k v",
                                           "RPUSH k v",      "LPOP k",
                                           "RPOP k",         "LLEN k",
                                           "LRANGE k 0 1",   "BLPOP k 0",
                                           "MULTI",          "DISCARD"};
    int client = startRedis(WITH_PASSWORD);
    FOR_EACH(request, requests) expect(client, *request, NOAUTH);
    expectMention(client, "EXEC", "NOAUTH");
    expectMention(client, "HELLO 3", "-NOAUTH HELLO must be called");
    expect(client, "QUIT", OK);
    expectClosed(client);
}

TEST(passwords, "the whole password must match, and lets in only the client that gave it") {
    static const Exchange cases[] = {
        {"AUTH hunter", WRONGPASS},
        {"AUTH hunter2hunter2", WRONGPASS},
        {"AUTH HUNTER2", WRONGPASS},
        {"AUTH \"\"", WRONGPASS},
        {"AUTH \"hunter2\\x00\"", WRONGPASS},
        {"AUTH nobody hunter2", WRONGPASS},
        {"HELLO 3 AUTH default no", WRONGPASS},
        {"PING", NOAUTH},
        {"AUTH hunter2", OK},
        {"GET k", NIL},
        {"AUTH default hunter2", OK},
    };
    int client = startRedis(WITH_PASSWORD), other = newClient();
    play(client, cases);
    expect(other, "PING", NOAUTH);
    expectMention(other, "HELLO 3 AUTH default hunter2 SETNAME me", "%7\r\n");
    expect(other, "CLIENT GETNAME", "$2\r\nme\r\n");
}

TEST(smallRequests, "before AUTH, a request may have 10 arguments of 16 KiB") {
    static const Exchange cases[] = {
        {"*11", "-ERR Protocol error: unauthenticated multibulk length\r\n"},
        {"*1\r\n$16385", "-ERR Protocol error: unauthenticated bulk length\r\n"},
    };
    int client = startRedis(WITH_PASSWORD);
    FOR_EACH(row, cases) {
        int stranger = newClient();
        expect(stranger, row->request, row->reply);
        expectClosed(stranger);
    }
    const char *bulk = join("$100000\r\n", repeat("v", 100000), "\r\n");
    say(client, join("AUTH hunter2\r\n*2\r\n$4\r\nECHO\r\n", bulk, ""));
    expectReply(client, join(OK, bulk, ""));
}

TEST(littleOutput, "a stranger that never reads must not be owed megabytes of errors") {
    launchRedis(WITH_PASSWORD);
    sendText(connectWith("127.0.0.1", serverPort, 4096), repeat("PING\r\n", 500000));
    expectPrinted("left: too much unsent output");
}

TEST(littleInput, "the largest unfinished request that a stranger can send must be small") {
    int client = startRedis(WITH_PASSWORD), stranger = newClient();
    expect(client, "AUTH hunter2", OK);
    const char *bulk = join("$16384\r\n", repeat("v", 16384), "\r\n");
    const char *nineOfTen = join("*10\r\n", repeat(bulk, 9), "");
    say(stranger, nineOfTen);
    awaitMention(client, "CLIENT LIST", formatText("qbuf=%zu ", strlen(nineOfTen)));
    say(stranger, bulk);
    expectTrue(strstr(readReply(stranger), "-ERR unknown command"));
    expectMention(client, "CLIENT LIST", "qbuf=0 ");
}

static void expectNoPassword(const char *where, const char *text) {
    const char *found = strstr(text, "hunter2");
    if (found) fail("the password is in %s: %s", where, quoteText(found));
}

TEST(neverShown, "whatever shows arguments must hide those of AUTH and HELLO") {
    static const char *const requests[] = {"AUTH hunter2",
                                           "auth default hunter2",
                                           "AUTH hunter2 swapped",
                                           "AUTH a b hunter2",
                                           "HELLO 2 AUTH default hunter2",
                                           "HELLO 2 hunter2",
                                           "ATUH hunter2",
                                           "hunter2",
                                           "MULTI",
                                           "AUTH hunter2",
                                           "EXEC",
                                           "ECHO last"};
    int monitor = startRedis(WITH_PASSWORD " --trace --slowlog-log-slower-than 0");
    int client = newClient();
    expect(monitor, "AUTH hunter2", OK);
    expect(monitor, "MONITOR", OK);
    FOR_EACH(request, requests) ask(client, *request);

    for (const char *line; !strstr(line = readReply(monitor), "\"last\"");)
        expectNoPassword("MONITOR", line);
    expectMention(client, "SLOWLOG GET -1", "AUTH");
    expectNoPassword("SLOWLOG", ask(client, "SLOWLOG GET -1"));
    expectNoPassword("CONFIG GET", ask(client, "CONFIG GET *"));
    expectPrinted("\"AUTH\"");
    expectNotPrinted("hunter2");
}
