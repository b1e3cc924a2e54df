/* For the build path: the log, a piece at a time. */
#include "../redis.h"

#include <sys/resource.h>

CHECK("redis-log-file", ON_REQUEST, 6, "--appendonly yes makes a file in --dir") {
    startLogging("");
}

CHECK("redis-log-grows", ON_REQUEST, 6, "a SET makes the log grow") {
    int client = startLogging("");
    step("watching the log after a SET", "Write the buffer to the file in every turn.");
    long before = largestFileSize();
    expect(client, "SET second kept", OK);
    if (!WAIT_UNTIL(largestFileSize() > before, settings.patience)) fail("The log has not grown.");
}

/* The limit makes one write to the log fail, which shows whether its reply had left already. */
CHECK("redis-log-order", ON_REQUEST, 6, "a write that is not logged gets no +OK") {
    enum { LIMIT = 4096, VALUE = 900 };
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* SIGXFSZ would leave a core file */
    serverLimits.maxFileSize = LIMIT;
    int client = startLogging("");
    step(formatText("setting values of %d bytes, while no file can grow past %d", VALUE, LIMIT),
         "The reply left before the log was written, or the write's failure was ignored.");
    for (int told = 1; told * VALUE < LIMIT + VALUE; told++) {
        sendText(client, asResp(formatText("SET key %0*d", VALUE, told)));
        if (*receiveAnswer(client) != '+') break;
        if (told * VALUE > LIMIT) fail("%d were acknowledged, which the log cannot hold.", told);
    }
    killServer();
}

/* A client could not be sure of arriving in time to hear -LOADING, but the trace shows the turns.
 */
CHECK("redis-loading", ON_REQUEST, 6, "the loop turns while a long log is read") {
    int client = startLogging("");
    setMegabyte(client, "large");
    ask(client, "PING");
    killServer();
    step("reading the trace of a restart on a log of 1 MB",
         "Call aeProcessEvents between the pieces of the log.");
    ask(restartLogging("--trace"), "PING");
    const char *output = processOutput(&server), *turn = strstr(output, "beforesleep");
    if (!turn || !strstr(turn, "Loaded ")) fail("No turn ran before the log had been loaded.");
}

CHECK("redis-barrier", ON_REQUEST, 6, "with a log, the write handler runs first") {
    static char discarded[64 << 10];
    setMegabyte(startLogging("--trace"), "large");
    int client = newNarrowClient();
    step("making a socket readable and writable in the same turn, and reading the trace",
         "The read handler ran first. With a log, set the protocol's needsBarrier.");
    for (int i = 0; i < 16; i++) tell(client, "GET large");
    waitForSocket(client, POLLIN, settings.patience);
    sleepSeconds(0.05);
    awaitSleep();
    freezeServer();
    size_t before = strlen(processOutput(&server));
    while (receiveSome(client, discarded, sizeof discarded, 0.25)) continue;
    tell(client, "SET second kept");
    thawServer();
    if (!WAIT_UNTIL(strstr(processOutput(&server) + before, " is readable") != NULL,
                    settings.patience))
        fail("The trace has no line such as `fd 5 is readable`.");
    const char *trace = processOutput(&server) + before, *written = strstr(trace, " is writable");
    if (!written || written > strstr(trace, " is readable"))
        fail("The write handler did not run before the read handler.");
}

CHECK("redis-fsync", ON_REQUEST, 6, "--appendfsync always syncs each write") {
    int client = startLogging("--appendfsync always");
    step("counting syncs in INFO, with --appendfsync always",
         "Sync after each write to the log, and add one to aof.fsyncs.");
    long long before = infoField(client, "aof_fsyncs");
    expect(client, "SET second kept", OK);
    if (infoField(client, "aof_fsyncs") == before) fail("A SET caused none.");
}

CHECK("redis-everysec", ON_REQUEST, 6, "--appendfsync everysec syncs soon") {
    int client = startLogging("");
    step("counting syncs in INFO after a SET, with --appendfsync everysec",
         "Have the cron start a sync, and add one to aof.fsyncs.");
    if (!WAIT_UNTIL(infoField(client, "aof_fsyncs") > 0, 1 + settings.patience))
        fail("There has been none.");
}

CHECK("redis-log-shutdown", ON_REQUEST, 6, "the last turn's writes are logged") {
    int client = startLogging("");
    step("sending SET and SHUTDOWN in one piece, and reading the key after a restart",
         "The last turn has no beforesleep. Write the log as the server stops.");
    tell(client, "SET last kept;SHUTDOWN");
    if (!waitForExit(&server, settings.patience)) fail("The server keeps running.");
    releaseServer();
    expect(restartLogging(""), "GET last", KEPT);
}

CHECK("redis-log-persist", ON_REQUEST, 6, "nothing expires during replay") {
    int client = startLogging("");
    step("giving a key a deadline and lifting it", "PERSIST answers :1 if the key had a deadline.");
    tell(client, "SET key value PX 500;PERSIST key");
    expectReply(client, OK ":1\r\n");
    step("reading that key after a restart, when the lifted deadline has passed",
         "The key expired during the replay, before the PERSIST was reached.");
    killServer();
    sleepSeconds(0.55);
    expect(restartLogging(""), "GET key", "$5\r\nvalue\r\n");
}

static void runTransaction(int client, const char *first, const char *second) {
    expect(client, "MULTI", OK);
    ask(client, first);
    ask(client, second);
    expect(client, "EXEC", "*2\r\n" OK OK);
}

CHECK("redis-log-transaction", ON_REQUEST, 6, "a torn transaction leaves no part") {
    int client = startLogging("");
    step("running two transactions, cutting the end off the log, and restarting",
         "Log MULTI and EXEC around the writes, and replay them only when the EXEC is read.");
    runTransaction(client, "SET a whole", "SET b whole");
    runTransaction(client, "SET a torn", "SET b torn");
    killServer();
    tearLog();
    client = restartOnTornLog();
    expect(client, "GET a", "$5\r\nwhole\r\n");
    expect(client, "GET b", "$5\r\nwhole\r\n");
    step("writing after that recovery, and restarting again",
         "The unfinished MULTI is still in the log, and swallows later writes. Cut it off.");
    expect(client, "SET later kept", OK);
    killServer();
    expect(restartLogging(""), "GET later", KEPT);
}
