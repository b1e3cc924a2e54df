/* Past a limit, that client is closed with the reason, and no other is touched. */
#include "../redis.h"

#define MIB (1 << 20)
#define PROTOCOL_ERROR(text) "-ERR Protocol error: " text "\r\n"

static void expectRejected(const char *request, const char *reply) {
    int client = newClient();
    say(client, request);
    expectReply(client, reply);
    expectClosed(client);
}

TEST(inlineLine, "a line may be 64 KiB, and must be refused as soon as it is longer") {
    int other = startRedis("");
    expect(other, join("SET k ", repeat("v", 65536 - 6), ""), OK);
    expectRejected(repeat("v", 65537), PROTOCOL_ERROR("too big inline request"));
    expectRejected(join("*", repeat("1", 65536), ""), PROTOCOL_ERROR("too big mbulk count string"));
    expectRejected(join("*1\r\n$", repeat("1", 65536), ""),
                   PROTOCOL_ERROR("too big bulk count string"));
    expect(other, "PING", PONG);
}

TEST(bulkLength, "a bulk may be 512 MiB and no more") {
    int client = startRedis("");
    say(client, "*2\r\n$4\r\nECHO\r\n$536870912\r\n");
    expectRejected("*2\r\n$4\r\nECHO\r\n$536870913\r\n", PROTOCOL_ERROR("invalid bulk length"));
    expectRejected("*2147483648\r\n", PROTOCOL_ERROR("invalid multibulk length"));
    expectNothingYet(client, 0);
}

TEST(declaredLength, "memory must follow the bytes received, never a length in a header") {
    int other = startRedis("");
    expect(other, "PING", PONG);
    long before = needFigure(virtualBytes(server.pid), "memory");
    for (int i = 0; i < 4; i++) say(newClient(), "*2147483647\r\n$536870912\r\nsome");
    awaitMention(other, "INFO clients", "connected_clients:5\r\n");
    expect(other, "PING", PONG);
    long grownBytes = virtualBytes(server.pid) - before;
    expectBetween(grownBytes, -before, 64L * MIB);
}

static void expectTooMuchInput(const char *start, const char *filler) {
    int other = startRedis("--client-query-buffer-limit 1mb");
    sendText(newClient(), join(start, repeat(filler, 2L * MIB / strlen(filler)), ""));
    expectPrinted("left: too much unprocessed input");
    expect(other, "DBSIZE", ":0\r\n");
}

TEST(inputWhileBlocked, "what waits behind a BLPOP counts toward --client-query-buffer-limit") {
    expectTooMuchInput("BLPOP none 0\r\n", "SET k v\r\n");
}

TEST(queuedInput, "what MULTI has queued counts toward --client-query-buffer-limit") {
    expectTooMuchInput("MULTI\r\n", join("SET k ", repeat("v", 1000), "\r\n"));
}

TEST(inputLimitIsExact, "the limit is on input held at one time, and is told to the client") {
    int client = startRedis("--client-query-buffer-limit 1mb");
    say(client, repeat(join("SET k ", repeat("v", 1000), "\r\n"), 3000));
    expectReply(client, repeat(OK, 3000));
    const char *header = "*1\r\n$9000000\r\n";
    say(client, join(header, repeat("v", MIB - strlen(header)), ""));
    awaitMention(newClient(), "CLIENT LIST", "qbuf=1048576 ");
    expectNothingYet(client, 0);
    say(client, "v");
    expectReply(client, PROTOCOL_ERROR("query buffer limit reached"));
    expectClosed(client);
}

/* The server really holds the gibibyte, for a moment. */
TEST(unsentOutput, "a client that never reads may be owed 1 GiB and no more") {
    int other = startRedis(""), client = newClient();
    say(other, join("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$1048576\r\n", repeat("v", MIB), "\r\n"));
    expectReply(other, OK);
    for (int owed = 0; owed < 1000; owed += 100) {
        say(client, join(repeat("GET k\r\n", 100), "INCRBY owed 100\r\n", ""));
        awaitMention(other, "GET owed", formatText("\n%d\r", owed + 100));
    }
    say(client, repeat("GET k\r\n", 100));
    expectPrinted("left: too much unsent output");
    expect(other, "PING", PONG);
}

TEST(maxclients, "echo and Redis clients share one count, and each is refused in its protocol") {
    int first = startRedis("--maxclients 2"), echo = connectTo(echoPort);
    expect(echo, "hello", "hello\r\n");
    expect(first, "PING", PONG);
    expectRejected("", "-ERR max number of clients reached\r\n");
    close(echo);
    awaitMention(first, "INFO clients", "connected_clients:1\r\n");
    expect(newClient(), "PING", PONG);
}

TEST(idleTimeout, "--timeout drops a silent client, but not one that is waiting or watching") {
    int waiter = startRedis("--timeout 1"), monitor = newClient();
    block(waiter, "BLPOP list 0", monitor);
    expect(monitor, "MONITOR", OK);
    expectClosed(newClient());
    expect(newClient(), "RPUSH list x", ":1\r\n");
    expectReply(waiter, "*2\r\n$4\r\nlist\r\n$1\r\nx\r\n");
    expectTrue(strstr(readReply(monitor), "\"RPUSH\""));
    expectClosed(waiter);
}

/* For --timeout 1, and a client that was certainly active at `activeAt` or later. A busy machine
 * can make a drop look late, but never early. */
static void expectNotEarly(const char *who, double activeAt) {
    double silence = nowSeconds() - activeAt;
    if (silence < 0.99) fail("%s was dropped after only %.2f s of silence", who, silence);
}

static const char *askForMegabytes(int count) {
    return join(join("SET k ", repeat("v", 50000), "\r\n"), repeat("GET k\r\n", 20 * count), "");
}

TEST(steadyTransfer, "bytes that move in either direction must put off --timeout") {
    static char piece[MIB]; /* more than a socket holds, so the server must write for each */
    launchRedis("--timeout 1 --unixsocket s");
    /* The server may not have seen the last round's byte, but it has seen the one before. */
    double lastRound = nowSeconds(), roundBefore = lastRound;
    int uploader = connectUnix("s"), downloader = connectUnix("s");
    sendText(downloader, askForMegabytes(20));
    for (int i = 0; i < 15; i++) {
        double thisRound = nowSeconds();
        bool uploading = sendText(uploader, "e");
        if (!uploading || receiveExactly(downloader, piece, MIB, PATIENCE) < MIB) {
            expectNotEarly(uploading ? "a downloading client" : "an uploading client", roundBefore);
            skipTest("the machine is too busy to keep a client active");
        }
        roundBefore = lastRound;
        lastRound = thisRound;
        sleepSeconds(0.1);
    }
}

/* Its socket is full, so no write of the reply marks it as active. */
TEST(idleAfterWaiting, "the time that a client spent in BLPOP must not count toward --timeout") {
    launchRedis("--timeout 1 --unixsocket s");
    double start = nowSeconds();
    sendText(connectUnix("s"), join(askForMegabytes(5), "BLPOP none 0.3\r\n", ""));
    expectPrinted("left: idle for too long");
    expectNotEarly("a client whose BLPOP had timed out", start + 0.3);
}
