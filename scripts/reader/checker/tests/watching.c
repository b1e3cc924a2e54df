/* What the server tells of itself: MONITOR, SLOWLOG, INFO, CLIENT LIST and --trace. */
#include "../redis.h"

#define HOSTILE "\"a\\r\\n+b\\x1b[2J\\x7f\\a\""

static void expectMonitored(int monitor, const char *arguments) {
    const char *line = readReply(monitor), *end = strstr(line, "] ");
    if (*line != '+' || !strstr(line, " [0 127.0.0.1:") || !end ||
        strcmp(end + 2, join(arguments, "\r\n", "")) != 0)
        fail("expected MONITOR to show %s, got %s", arguments, quoteText(line));
}

TEST(monitor, "call must show each command that runs to every monitor") {
    int client = startRedis(""), first = newClient(), second = newClient();
    expect(first, "MONITOR", OK);
    expect(second, "MONITOR", OK);
    say(client, "set k \"hi there\"\r\nnosuch\r\nSLOWLOG LEN\r\nMULTI\r\nGET k\r\nEXEC\r\n");
    for (int monitor = first; monitor <= second; monitor++) {
        expectMonitored(monitor, "\"set\" \"k\" \"hi there\"");
        expectMonitored(monitor, "\"MULTI\"");
        expectMonitored(monitor, "\"GET\" \"k\"");
        expectMonitored(monitor, "\"EXEC\"");
    }
}

static void expectPrintable(const char *what, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if ((unsigned char)text[i] < ' ' || text[i] == 0x7f)
            fail("a raw control byte is in %s: %s", what, quoteBytes(text, length));
}

TEST(controlBytesInErrors, "an error that quotes the client must blank out its control bytes") {
    static const char *const requests[] = {HOSTILE,
                                           "nosuch " HOSTILE,
                                           "CLIENT " HOSTILE,
                                           "HELLO 2 " HOSTILE,
                                           "EXPIRE k 1 " HOSTILE,
                                           "CLIENT SETINFO " HOSTILE " v",
                                           "CLIENT SETINFO lib-name " HOSTILE,
                                           "CLIENT SETNAME " HOSTILE,
                                           "*1\r\n\x1b"};
    int client = startRedis("");
    FOR_EACH(request, requests) {
        const char *reply = ask(client, *request);
        if (*reply != '-') fail("sent %s, and got %s", quoteText(*request), quoteText(reply));
        expectPrintable("an error", reply, strlen(reply) - 2);
    }
    expectClosed(client);
}

TEST(controlBytesShown, "MONITOR, the log and the trace must escape a client's bytes") {
    int client = loadLog("--trace"), monitor = newClient();
    expect(monitor, "MONITOR", OK);
    expect(client, "SET " HOSTILE " \"\\\"\\xff%s%n\"", OK);
    expectMonitored(monitor, "\"SET\" " HOSTILE " \"\\\"\\xff%s%n\"");
    ask(client, HOSTILE " " HOSTILE);
    ask(client, "*1\r\n\x1b");
    stopServer();
    expectPrinted(HOSTILE);
    expectNotPrinted("\n+b");
    for (const char *line = processOutput(&server); *line; line += strcspn(line, "\n") + 1)
        expectPrintable("the server's output", line, strcspn(line, "\n"));
}

TEST(slowlog, "call must time each command, and keep those that reach the threshold") {
    int client = startRedis("--slowlog-log-slower-than 20000");
    expect(client, "CLIENT SETNAME me", OK);
    expect(client, "DEBUG SLEEP 0.03", OK);
    const char *entry = ask(client, "SLOWLOG GET 1");
    const char *arguments = strstr(entry, asResp("DEBUG SLEEP 0.03"));
    if (!arguments || !strstr(arguments, "\r\n127.0.0.1:") || !strstr(arguments, "$2\r\nme\r\n"))
        fail("expected DEBUG SLEEP, an address and a name, got %s", quoteText(entry));
    while (*arguments != ':') arguments--;
    long long microseconds = atoll(arguments + 1);
    expectBetween(microseconds, 30000, PATIENCE * 1e6);
}

TEST(slowlogThreshold, "a command under the threshold is not slow, and with -1 none is") {
    static const char *const flags[] = {"--slowlog-log-slower-than 60000000",
                                        "--slowlog-log-slower-than -1"};
    FOR_EACH(flag, flags) {
        int client = startRedis(*flag);
        expect(client, "DEBUG SLEEP 0.02", OK);
        expect(client, "SLOWLOG LEN", ":0\r\n");
        stopServer();
    }
}

TEST(slowlogIsBounded, "it keeps 128 entries, newest first, of 32 arguments of 128 bytes") {
    int client = startRedis("--slowlog-log-slower-than 0");
    say(client, repeat("GET %d\r\n", 200));
    expectReply(client, repeat(NIL, 200));
    expectMention(client, "SLOWLOG GET", "*10\r\n*6\r\n:199\r\n");
    expect(client, "SLOWLOG LEN", ":128\r\n");
    ask(client, join("MGET ", repeat("k", 130), repeat(" k", 40)));
    expectMention(client, "SLOWLOG GET 1", "k... (2 more bytes)\r\n");
    expectMention(client, "SLOWLOG GET 2", "\r\n... (11 more arguments)\r\n");
    expect(client, "SLOWLOG RESET", OK);
    expect(client, "SLOWLOG LEN", ":1\r\n"); /* the reset itself */
}

TEST(statistics, "call counts each command that runs, and serverCron samples the traffic") {
    int client = startRedis("--hz 100");
    say(client, "GET a\r\nGET b\r\nGET\r\nSET a 1\r\n");
    for (int i = 0; i < 4; i++) readReply(client);
    expectEqual(infoField(client, "total_commands_processed"), 3);
    expectMention(client, "INFO commandstats", "cmdstat_get:calls=2,");
    const char *longRequest = join("INFO stats ", repeat("x", 9999), "");
    expectTrue(WAIT_UNTIL(numberAfter(ask(client, longRequest), "input_kbps:") > 0, PATIENCE));
}

TEST(asleepAndAwake, "afterSleep must count the time in the poll, and no other, as sleep") {
    int client = startRedis("");
    long long asleep = infoField(client, "eventloop_asleep_usec");
    expectTrue(WAIT_UNTIL(infoField(client, "eventloop_asleep_usec") > asleep + 20000, PATIENCE));
    long long awake = infoField(client, "eventloop_awake_usec");
    expect(client, "DEBUG SLEEP 0.05", OK);
    expectTrue(infoField(client, "eventloop_awake_usec") - awake >= 49000);
}

TEST(clientList, "each Redis client has a line, with its own id, name and state") {
    int client = startRedis(""), waiter = newClient();
    long long id = askNumber(waiter, "CLIENT ID");
    expectTrue(id != askNumber(client, "CLIENT ID"));
    expect(connectTo(echoPort), "no line for me", "no line for me\r\n");
    expect(waiter, "CLIENT SETNAME waiter", OK);
    block(waiter, "BLPOP k 0", client);
    expectMention(client, "CLIENT LIST", formatText("\nid=%lld addr=127.0.0.1:", id));
    expectMention(client, "CLIENT LIST", " name=waiter flags=b ");
}

TEST(trace, "--trace must follow a command from the socket to the disk and back, in order") {
    static const char *const steps[] = {
        "readQueryFromClient",        "processInputBuffer",
        "call: \"SET\" \"k\" \"v\"",  "flushAppendOnlyFile: write",
        "flushAppendOnlyFile: fsync", "handleClientsWithPendingWrites"};
    expect(loadLog("--trace --appendfsync always"), "SET k v", OK);
    stopServer();
    const char *rest = processOutput(&server);
    FOR_EACH(row, steps) {
        rest = strstr(rest, *row);
        if (!rest) fail("expected the trace to go on to %s", quoteText(*row));
    }
}
