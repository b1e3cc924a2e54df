/* From bytes on a socket to commands, and back. */
#include "../redis.h"

#define MIXED_REQUESTS                                                                             \
    "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$4\r\na\r\nb\r\n"                                               \
    "\r\n*0\r\n*-1\r\n"                                                                            \
    "get k\n"                                                                                      \
    "  ECHO \"\\x41 b\"\r\n"                                                                       \
    "*1\r\n$4\r\nPING\r\n"
#define MIXED_REPLIES OK "$4\r\na\r\nb\r\n$3\r\nA b\r\n" PONG

TEST(pipeline, "processInputBuffer must go on until no whole request is left") {
    int client = startRedis("");
    say(client, repeat(MIXED_REQUESTS, 1000));
    expectReply(client, repeat(MIXED_REPLIES, 1000));
}

TEST(byteByByte, "the parser must be able to stop at any byte and carry on") {
    int client = startRedis(""), other = newClient();
    for (const char *byte = MIXED_REQUESTS; *byte; byte++) {
        sayBytes(client, byte, 1);
        expect(other, "PING", PONG); /* so that the byte is read alone */
    }
    expectReply(client, MIXED_REPLIES);
}

TEST(anyBytes, "a bulk is bytes, not a C string") {
    char bytes[256];
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = i;
    int client = startRedis("");
    say(client, "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$256\r\n");
    sayBytes(client, bytes, sizeof bytes);
    say(client, "\r\nGET k\r\nEXISTS \"k\\x00\"\r\n");
    expectReply(client, OK "$256\r\n");
    expectReplyBytes(client, bytes, sizeof bytes);
    expectReply(client, "\r\n:0\r\n");
}

TEST(mistakes, "a protocol error comes after the replies owed, and then the client is closed") {
    static const Exchange cases[] = {
        {"ECHO \"open\r\n", "unbalanced quotes in request"},
        {"*x\r\n", "invalid multibulk length"},
        {"*1\r\n$-1\r\n", "invalid bulk length"},
        {"*1\r\n+PING\r\n", "expected '$', got '+'"},
    };
    int other = startRedis("");
    FOR_EACH(mistake, cases) {
        int client = newClient();
        say(client, join("PING\r\n", mistake->request, "SET after 1\r\n"));
        expectReply(client, join(PONG "-ERR Protocol error: ", mistake->reply, "\r\n"));
        expectClosed(client);
    }
    expect(other, "DBSIZE", ":0\r\n");
}

TEST(halfClose, "the end of input must wait for the requests and the replies before it") {
    int client = startRedis("");
    say(client, join(repeat("DEBUG SLEEP 0.002\r\n", 10), "SET k ", repeat("v", 50000)));
    say(client, join("\r\n", repeat("GET k\r\n", 200), "GET unfinished"));
    shutdown(client, SHUT_WR);
    expectReply(client, repeat(OK, 11));
    expectReply(client, repeat(join("$50000\r\n", repeat("v", 50000), "\r\n"), 200));
    expectClosed(client);
}

TEST(vanishing, "freeClient must undo whatever state the client was in") {
    static const char *const lastWords[] = {"*2\r\n$4\r\nEC", "MULTI\r\nSET k v\r\n",
                                            "BLPOP a b 100\r\nPING\r\n", "MONITOR\r\n",
                                            "CLIENT SETNAME a\r\nDEBUG SLEEP 0.002\r\nPING\r\n"};
    int other = startRedis("");
    FOR_EACH(words, lastWords) {
        int client = newClient();
        expect(client, "PING", PONG);
        say(client, *words);
        expect(other, "PING", PONG);
        resetConnection(client);
    }
    awaitMention(other, "INFO clients", "connected_clients:1\r\n");
    expect(other, "RPUSH a x", ":1\r\n");
    expect(other, "KEYS *", "*1\r\n$1\r\na\r\n");
}

/* What each was seen to send first. */
TEST(greetings, "a client library gives up if its first commands get a reply of the wrong shape") {
    int node = startRedis(""), cli = newClient();
    expectMention(node, "HELLO 3", "$5\r\nproto\r\n:3\r\n");
    expect(node, "CLIENT SETINFO LIB-NAME ioredis", OK);
    expect(node, "CLIENT SETINFO LIB-VER 6.0.0", OK);
    expectMention(node, "CLIENT MAINT_NOTIFICATIONS ON", "-ERR ");
    expectMention(node, "INFO", "\r\nloading:0\r\n");
    expectMention(cli, "COMMAND DOCS", "-ERR ");
    expectBetween(askNumber(cli, "COMMAND COUNT"), 43, 100);
}
