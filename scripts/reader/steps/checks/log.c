/* For the build path: the log, a piece at a time. */
#include "../../checker/check.h"
#include "../../checker/logging.h"
#include "../../checker/redis.h"

#include <poll.h>
#include <string.h>
#include <sys/resource.h>

#define OK "+OK\r\n"
#define TRACING FLAGS("--appendonly", "yes", "--dir", logFolder, "--trace")

static void checkFile(void) {
    startLogging(LOGGING, NULL);
}

static void checkGrows(void) {
    int client = startLogging(LOGGING, NULL);
    step("watching the log after a SET", "Write the buffer to the file in every turn.");
    off_t before = logSize();
    expectAnswer(client, "SET second kept", OK);
    if (!WAIT_UNTIL(logSize() > before, settings.patience)) fail("The log has not grown.");
}

/* The limit makes one write to the log fail, which shows whether its reply had left already. */
static void checkOrder(void) {
    enum { LIMIT = 4096, VALUE = 900 };
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* SIGXFSZ would leave a core file */
    int client = startLogging(LOGGING, &(ProcessOptions){.maxFileSize = LIMIT});
    step(formatText("setting values of %d bytes, while no file can grow past %d", VALUE, LIMIT),
         "The reply left before the log was written, or the write's failure was ignored.");
    for (int told = 1; told * VALUE < LIMIT + VALUE; told++) {
        sendText(client, asResp(formatText("SET key %0*d", VALUE, told)));
        if (*receiveAnswer(client) != '+') break;
        if (told * VALUE > LIMIT) fail("%d were acknowledged, which the log cannot hold.", told);
    }
    crash();
}

static void setLargeValue(int client) {
    static char value[1 << 20];
    say(client, formatText("*3\r\n$3\r\nSET\r\n$5\r\nlarge\r\n$%zu\r\n", sizeof value));
    sendAll(client, value, sizeof value, settings.patience);
    say(client, "\r\n");
    expectReply(client, "SET large, with a value of 1 MB", OK);
}

/* A client could not be sure of arriving in time to hear -LOADING, but the trace shows the turns.
 */
static void checkLoading(void) {
    int client = startLogging(LOGGING, NULL);
    setLargeValue(client);
    ask(client, "PING");
    crash();
    step("reading the trace of a restart on a log of 1 MB",
         "Call aeProcessEvents between the pieces of the log.");
    if (!tryStartRedis(TRACING, NULL)) fail("The server does not start again on its own log.");
    ask(newClient(), "PING");
    const char *output = processOutput(&server), *turn = strstr(output, "beforesleep");
    if (!turn || !strstr(turn, "Loaded ")) fail("No turn ran before the log had been loaded.");
}

static void checkBarrier(void) {
    static char discarded[64 << 10];
    setLargeValue(startLogging(TRACING, NULL));
    int client = newNarrowClient();
    step("making a socket readable and writable in the same turn, and reading the trace",
         "The read handler ran first. With a log, set the protocol's needsBarrier.");
    for (int i = 0; i < 16; i++) tell(client, "GET large");
    waitForSocket(client, POLLIN, settings.patience);
    sleepSeconds(0.05);
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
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

static void checkFsync(void) {
    int client = startLogging(SYNCING, NULL);
    step("counting syncs in INFO, with --appendfsync always",
         "Sync after each write to the log, and add one to aof.fsyncs.");
    long before = infoField(client, "persistence", "aof_fsyncs:");
    expectAnswer(client, "SET second kept", OK);
    if (infoField(client, "persistence", "aof_fsyncs:") == before) fail("A SET caused none.");
}

static void checkEverySecond(void) {
    int client = startLogging(LOGGING, NULL);
    step("counting syncs in INFO after a SET, with --appendfsync everysec",
         "Have the cron start a sync, and add one to aof.fsyncs.");
    if (!WAIT_UNTIL(infoField(client, "persistence", "aof_fsyncs:") > 0, 1 + settings.patience))
        fail("There has been none.");
}

static void checkShutdown(void) {
    int client = startLogging(LOGGING, NULL);
    step("sending SET and SHUTDOWN in one piece, and reading the key after a restart",
         "The last turn has no beforesleep. Write the log as the server stops.");
    tell(client, "SET last kept;SHUTDOWN");
    if (!waitForExit(&server, settings.patience)) fail("The server keeps running.");
    releaseServer();
    expectAnswer(restart(), "GET last", "$4\r\nkept\r\n");
}

static void checkPersist(void) {
    int client = startLogging(LOGGING, NULL);
    step("giving a key a deadline and lifting it", "PERSIST answers :1 if the key had a deadline.");
    tell(client, "SET key value PX 500;PERSIST key");
    expectReply(client, "SET key value PX 500;PERSIST key", OK ":1\r\n");
    step("reading that key after a restart, when the lifted deadline has passed",
         "The key expired during the replay, before the PERSIST was reached.");
    crash();
    sleepSeconds(0.55);
    expectAnswer(restart(), "GET key", "$5\r\nvalue\r\n");
}

static void runTransaction(int client, const char *first, const char *second) {
    expectAnswer(client, "MULTI", OK);
    ask(client, first);
    ask(client, second);
    expectAnswer(client, "EXEC", "*2\r\n" OK OK);
}

static void checkTransaction(void) {
    int client = startLogging(LOGGING, NULL);
    step("running two transactions, cutting the end off the log, and restarting",
         "Log MULTI and EXEC around the writes, and replay them only when the EXEC is read.");
    runTransaction(client, "SET a whole", "SET b whole");
    runTransaction(client, "SET a torn", "SET b torn");
    crash();
    tearLog();
    client = restartOnTornLog();
    expectAnswer(client, "GET a", "$5\r\nwhole\r\n");
    expectAnswer(client, "GET b", "$5\r\nwhole\r\n");
}

static const Check checks[] = {
    {"redis-log-file", checkFile, ON_REQUEST, 6, "--appendonly yes makes a file in --dir"},
    {"redis-log-grows", checkGrows, ON_REQUEST, 6, "a SET makes the log grow"},
    {"redis-log-order", checkOrder, ON_REQUEST, 6, "a write that is not logged gets no +OK"},
    {"redis-loading", checkLoading, ON_REQUEST, 6, "the loop turns while a long log is read"},
    {"redis-barrier", checkBarrier, ON_REQUEST, 6, "with a log, the write handler runs first"},
    {"redis-fsync", checkFsync, ON_REQUEST, 6, "--appendfsync always syncs each write"},
    {"redis-everysec", checkEverySecond, ON_REQUEST, 6, "--appendfsync everysec syncs soon"},
    {"redis-log-shutdown", checkShutdown, ON_REQUEST, 6, "the last turn's writes are logged"},
    {"redis-log-persist", checkPersist, ON_REQUEST, 6, "nothing expires during replay"},
    {"redis-log-transaction", checkTransaction, ON_REQUEST, 6, "a torn transaction leaves no part"},
};
ADD_CHECKS(102, checks)
