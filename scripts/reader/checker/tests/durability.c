/* No client hears of a write that the log does not hold. */
#include "../redis.h"

#define WRITERS 8
#define BATCH 3
#define FILE_LIMIT 4096

static const char *const policies[] = {"--appendfsync always", "--appendfsync everysec",
                                       "--appendfsync no"};

static int countLastReplies(int fd) {
    char bytes[4096];
    int count = 0;
    for (size_t length; (length = receiveSome(fd, bytes, sizeof bytes, PATIENCE));)
        for (size_t i = 0; i < length; i++) count += bytes[i] == '\n';
    return count;
}

/* Each writer counts in its own key, and always has more on the way when the server dies. */
static void killUnderLoad(const char *policy) {
    int writers[WRITERS], sent = 0, acknowledged[WRITERS] = {0};
    writeLog("", 0);
    close(loadLog(policy));
    for (int i = 0; i < WRITERS; i++) writers[i] = newClient();
    for (int enough = 200 + randomBelow(200); sent < enough; sent += BATCH) {
        for (int i = 0; i < WRITERS; i++) {
            for (; acknowledged[i] < sent - BATCH; acknowledged[i]++) readReply(writers[i]);
            say(writers[i], repeat(formatText("INCR %d\r\n", i), BATCH));
        }
    }
    int client = crashAndReload();
    for (int i = 0; i < WRITERS; i++) {
        acknowledged[i] += countLastReplies(writers[i]);
        long long kept = askNumber(client, formatText("GET %d", i));
        if (kept < acknowledged[i] || kept > sent)
            fail("with %s, a client sent %d INCRs and had %d replies, but %lld survived kill -9",
                 policy, sent, acknowledged[i], kept);
    }
    stopServer();
}

TEST(killUnderLoad, "under every policy, the log must be written before the replies") {
    FOR_EACH(policy, policies) killUnderLoad(*policy);
}

static int startWithFileLimit(const char *flags) {
    writeLog("", 0);
    serverLimits.maxFileSize = FILE_LIMIT;
    int client = loadLog(flags);
    serverLimits.maxFileSize = 0;
    return client;
}

static const char *tooLongToLog(const char *command) {
    return join(command, " ", repeat("v", FILE_LIMIT));
}

static void expectServerGivesUp(void) {
    expectPrinted("error: cannot write to ./" LOG_NAME);
    expectExit(1);
}

TEST(fileSizeLimit, "a write that cannot be logged must never be acknowledged") {
    FOR_EACH(policy, policies) {
        int client = startWithFileLimit(*policy);
        expect(client, "SET k small", OK);
        tell(client, tooLongToLog("SET k"));
        expectClosed(client);
        expectServerGivesUp();
        expect(loadLog(""), "GET k", "$5\r\nsmall\r\n");
        stopServer();
    }
}

/* Asks for a little at a time until the socket is full, so that once it is emptied, one write can
 * send all that is left. Returns how many bytes the client is owed. */
static size_t fillSocket(int fd, int observer) {
    const char *request = join("ECHO ", repeat("e", 1000), "");
    size_t owed = 0;
    for (; !strstr(ask(observer, "CLIENT LIST"), "events=rw"); owed += strlen("$1000\r\n") + 1002) {
        expectTrue(owed < 10000000);
        tell(fd, request);
        ask(observer, "PING");
    }
    return owed;
}

/* The write and room in the full socket arrive in one turn, and then logging the write fails. */
static void expectNoEarlyReply(int full, size_t owed, int writer, const char *command) {
    freezeServer();
    tell(writer, tooLongToLog(command));
    size_t received = discardInput(full, 0);
    thawServer();
    received += discardInput(full, PATIENCE);
    if (received > owed)
        fail("a client whose socket had been full got %zu bytes of reply to an unlogged %s",
             received - owed, command);
    expectServerGivesUp();
}

TEST(barrier, "without AE_BARRIER, the write handler sends a reply before beforeSleep logs it") {
    int observer = startWithFileLimit("--unixsocket s --appendfsync always");
    int client = connectUnix("s");
    expectNoEarlyReply(client, fillSocket(client, observer), client, "SET k");
}

TEST(barrierForWaiter, "a waiter's reply must be held back until beforeSleep") {
    int pusher = startWithFileLimit("--unixsocket s --appendfsync always");
    int waiter = connectUnix("s");
    size_t owed = fillSocket(waiter, pusher);
    block(waiter, "BLPOP k 0", pusher);
    expectNoEarlyReply(waiter, owed, pusher, "RPUSH k");
}

TEST(sharedFsync, "under always, all the writes of a turn share one fsync, and reads need none") {
    int observer = loadLog("--appendfsync always"), writers[WRITERS];
    for (int i = 0; i < WRITERS; i++) expect(writers[i] = newClient(), "GET k", NIL);
    expectEqual(infoField(observer, "aof_fsyncs"), 0);
    freezeServer();
    for (int i = 0; i < WRITERS; i++) tell(writers[i], "SET k v");
    thawServer();
    for (int i = 0; i < WRITERS; i++) expectReply(writers[i], OK);
    expectEqual(infoField(observer, "aof_fsyncs"), 1);
}

TEST(everysec, "serverCron starts an fsync when there are new writes, at most one a second") {
    int client = loadLog("--hz 100");
    double start = nowSeconds();
    for (int fsyncs = 1; fsyncs <= 2; fsyncs++) {
        expect(client, "SET k v", OK);
        awaitMention(client, "INFO persistence", formatText("aof_fsyncs:%d\r\n", fsyncs));
    }
    expectTrue(nowSeconds() - start >= 0.99);
}

TEST(neverFsync, "under --appendfsync no, the kernel chooses when") {
    int client = loadLog("--hz 100 --appendfsync no");
    expect(client, "SET k v", OK);
    expect(client, "BLPOP none 0.05", "*-1\r\n"); /* lets the cron run */
    expectEqual(infoField(client, "aof_fsyncs"), 0);
}
