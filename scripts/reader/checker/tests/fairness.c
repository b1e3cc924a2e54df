/* Long jobs are done a piece a turn. No test here times the server: each looks for the moment at
 * which a job is visibly part done. */
#include "../redis.h"

/* Behind a BLPOP the whole pipeline is in memory, so the size of a read no longer divides it. */
static void expectSeveralTurns(const char *request, const char *reply, int count) {
    int busy = startRedis(""), other = newClient();
    const char *pipeline = join("INFO eventloop\r\n", repeat(request, count), "INFO eventloop\r\n");
    block(busy, "BLPOP gate 0", other);
    say(busy, pipeline);
    awaitMention(other, "CLIENT LIST", formatText("qbuf=%zu ", strlen(pipeline)));
    expect(other, "RPUSH gate open", ":1\r\n");
    readReply(busy);
    long long before = numberAfter(readReply(busy), "eventloop_cycles:");
    expectReply(busy, repeat(reply, count));
    long long turnsTaken = numberAfter(readReply(busy), "eventloop_cycles:") - before;
    expectBetween(turnsTaken, 2, count);
}

TEST(resumedPipeline, "a pipeline that waited behind a BLPOP must not run in one turn") {
    expectSeveralTurns("SET k v\r\n", OK, 100000);
}

TEST(blankLines, "requests that run no command must use up the time slice too") {
    expectSeveralTurns("\n", "", 1000000);
}

TEST(massExpiry, "activeExpireCycle must stop when its time is up") {
    enum { KEYS = 50000, LOOKS = 20 };
    int client = startRedis("--hz 500");
    const char *looks = repeat("DEBUG SLEEP 0.002\r\nDBSIZE\r\n", LOOKS);
    say(client, join("MULTI\r\n", repeat("SET %d v PX 1\r\n", KEYS), ""));
    say(client, join("EXEC\r\n", looks, ""));
    expectReply(client, join(OK, repeat(QUEUED, KEYS), formatText("*%d\r\n", KEYS)));
    expectReply(client, repeat(OK, KEYS));
    int looksAtPartDone = 0;
    for (int i = 0; i < LOOKS; i++) {
        expectReply(client, OK);
        long long keys = numberAfter(readReply(client), ":");
        looksAtPartDone += keys > 0 && keys < KEYS;
    }
    expectBetween(looksAtPartDone, 1, LOOKS);
    awaitMention(client, "DBSIZE", ":0\r\n");
}

TEST(rehashing, "a resize must start without finishing, and serverCron must finish it") {
    int client = startRedis("--hz 100");
    expect(client, "MULTI", OK);
    expect(client, join("MSET", repeat(" %d v", 4097), ""), QUEUED);
    expect(client, "INFO keyspace", QUEUED);
    expectMention(client, "EXEC", "rehashing=1");
    awaitMention(client, "INFO keyspace", "rehashing=0");
    expect(client, join("EXISTS", repeat(" %d", 4097), ""), ":4097\r\n");
}

TEST(crowdAtTheDoor, "the accept handler must stop after a bounded number of clients") {
    enum { CROWD = 120 }; /* some systems queue only 128 */
    int inside = startRedis("--quiet"), other = newClient();
    expect(inside, "PING", PONG);
    expect(other, "PING", PONG);
    expect(other, "PING", PONG);
    freezeServer();
    for (int i = 0; i < CROWD; i++) newClient();
    tell(inside, "INFO clients");
    thawServer();
    long long acceptedFirst = numberAfter(readReply(inside), "connected_clients:") - 2;
    expectBetween(acceptedFirst, 0, CROWD - 1);
    awaitMention(inside, "INFO clients", formatText("connected_clients:%d\r\n", CROWD + 2));
}

TEST(writeBeforeReading, "a Redis client with unsent output must not be paused") {
    int client = startRedis("");
    const char *word = repeat("w", 10000);
    say(client, repeat(join("ECHO ", word, "\r\n"), 3000));
    expectReply(client, repeat(join("$10000\r\n", word, "\r\n"), 3000));
}

TEST(writeHandler, "a write handler is installed when the socket is full, and only until then") {
    int other = startRedis(""), slow = connectWith("127.0.0.1", serverPort, 4096);
    const char *value = repeat("v", 50000);
    expect(other, join("SET k ", value, ""), OK);
    say(slow, repeat("GET k\r\n", 100));
    awaitMention(other, "CLIENT LIST", "events=rw cmd=get");
    expectMention(other, "CLIENT LIST", "events=r cmd=client|list");
    expect(connectTo(echoPort), "same loop", "same loop\r\n");
    expectReply(slow, repeat(join("$50000\r\n", value, "\r\n"), 100));
    expectMention(other, "CLIENT LIST", "events=r cmd=get");
}

TEST(owedAfterHalfClose, "the end of input stays readable: stop watching it, or the loop spins") {
    int other = startRedis("--unixsocket s"), slow = connectUnix("s");
    expect(other, join("SET k ", repeat("v", 50000), ""), OK);
    say(slow, repeat("GET k\r\n", 100));
    shutdown(slow, SHUT_WR);
    awaitMention(other, "CLIENT LIST", "events=w cmd=get");
}

/* At these sizes, a cost that grows with the square outlasts the test's patience. */
TEST(largeValue, "the input must not be copied or parsed again on each read") {
    const char *bulk = join("$48000000\r\n", repeat(repeat("0123456789", 1000), 4800), "\r\n");
    int client = startRedis("");
    say(client, join("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n", bulk, "GET k\r\n"));
    expectReply(client, OK);
    expectReply(client, bulk);
}

TEST(longList, "pushing, popping and ranging must not walk the list for each element") {
    const char *elements = repeat("$6\r\n%06d\r\n", 300000);
    int client = startRedis("");
    say(client, join("*300002\r\n$5\r\nRPUSH\r\n$1\r\nk\r\n", elements, "LRANGE k 0 -1\r\n"));
    expectReply(client, join(":300000\r\n*300000\r\n", elements, ""));
    tell(client, "LPOP k 300000");
    expectReply(client, join("*300000\r\n", elements, ""));
}

TEST(starryPattern, "a glob matcher that recurses at each star takes exponential time") {
    int client = startRedis("");
    expect(client, join("SET ", repeat("a", 200), " v"), OK);
    expect(client, join("KEYS ", repeat("a*", 50), "b"), "*0\r\n");
}
