/* For the build path: the log, a piece at a time. The goals have given its name and its format. */
#include "../redis.h"

static void appendToLog(const char *text) {
    FILE *file = fopen(logPath(), "a");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0) skip("The log cannot be written.");
}

CHECK("redis-log-file", ON_REQUEST, 6, "--appendonly yes makes a file, and locks it") {
    expect(startRedis("--appendonly no --appendfsync no --dir FOLDER"), "SET first kept", OK);
    step("looking in --dir, with --appendonly no", "Open the log only with --appendonly yes.");
    if (access(logPath(), F_OK) == 0) fail("There is a log.");
    startLogging("--appendfsync always");
    if (access(logPath(), F_OK) != 0) fail("The file there is not named " LOG_NAME ".");
    appendToLog(asResp("SET old kept"));
    Process first = setServerAside();
    step("starting a second server on the same --dir",
         "Lock the log without waiting, keep it open, and exit with an error if the lock fails.");
    launch(formatText("%d", freePort()), FLAGS("--appendonly", "yes", "--dir", testFolder), NULL);
    expectAnyExit();
    if (exitCode(&server) == 0) fail("It should exit with a status other than 0.");
    blame("Open the log for appending, in a mode that does not empty it.");
    if (!strstr(readFile(logPath()), "old")) fail("The log has lost what it held.");
    freeProcess(&first);
}

/* The limit makes a write to the log fail, which shows whether its reply had left already. */
enum { FILE_LIMIT = 16 << 10 };

static int startWithFileLimit(void) {
    serverLimits.maxFileSize = FILE_LIMIT;
    return startLogging("");
}

static const char *setOfLength(int length) {
    const char *start = formatText("*3\r\n$3\r\nSET\r\n$3\r\nkey\r\n$%d\r\n", length);
    return join(start, repeat("v", length), "\r\n");
}

CHECK("redis-log-grows", ON_REQUEST, 6, "each change is logged, and nothing else") {
    static const char *const changes[] = {"SET word kept", "INCR count", "DEL first"};
    int client = startLogging("");
    step("reading the log after each kind of change",
         "Add each command that changes data to a buffer, and write the buffer in every turn.");
    FOR_EACH(change, changes) {
        ask(client, "INCR word"); /* this one fails, once there is a word */
        ask(client, *change);
        if (!WAIT_UNTIL(strstr(readFile(logPath()), asResp(*change)), settings.patience))
            fail("It does not hold %s.", quoteText(asResp(*change)));
    }
    const char *log = readFile(logPath()), *later = strstr(log, asResp(*changes));
    blame("Log a command only if it has changed the data.");
    if (strstr(log, "GET")) fail("It holds a GET.");
    if (strstr(later, asResp("INCR word"))) fail("It holds an INCR that failed.");
    blame("Empty the buffer when it has been written.");
    if (strstr(later + 1, asResp(*changes))) fail("It holds one SET twice.");
    killServer();
    client = startWithFileLimit();
    step("setting a value of 16 KiB, while no file can grow past 16 KiB",
         "After a short write to the log, write the rest. Exit when a write fails.");
    sendText(client, setOfLength(FILE_LIMIT));
    expectAnyExit();
    step("reading the log after a restart", "Open the log for appending (O_APPEND).");
    if (!strstr(readFile(logPath()), asResp("DEL first"))) fail("It has been written over.");
}

static void expectNoAcknowledgement(int client, const char *requests) {
    sendText(client, requests);
    if (*receiveAnswer(client) == '+') fail("The SET was acknowledged, but it is not in the log.");
    blame("Exit when a write to the log fails.");
    expectAnyExit();
}

CHECK("redis-log-order", ON_REQUEST, 6, "a write that is not logged gets no +OK") {
    int client = startWithFileLimit();
    step("setting a value of 16 KiB, while no file can grow past 16 KiB",
         "The reply left before the log was written, or a short or failed write was ignored.");
    expectNoAcknowledgement(client, setOfLength(FILE_LIMIT));
}

CHECK("redis-log-writes", ON_REQUEST, 6, "each kind of write survives two restarts") {
    int client = startLogging("");
    step("setting, counting and deleting, and typing a SET inline", "");
    setMegabyte(client, "large");
    tell(client, "SET lines a\r\nb;SET gone soon;DEL gone;INCR count;INCR count");
    say(client, "SET typed kept\n");
    expectReply(client, OK OK ":1\r\n:1\r\n:2\r\n" OK);
    for (int restarts = 1; restarts <= 2; restarts++) {
        killServer();
        step(restarts == 1 ? "reading the keys after kill -9 and a restart"
                           : "reading the keys after a second restart, with --requirepass",
             restarts == 1 ? "Log each change as an array, and replay the whole log."
                           : "The replay must add nothing to the log, and needs no password. New "
                             "commands go at the end of the log.");
        client = restartLogging(restarts == 1 ? "" : "--requirepass sesame");
        if (restarts == 2) expect(client, "AUTH sesame", OK);
        expect(client, "GET lines", "$4\r\na\r\nb\r\n");
        expect(client, "GET gone", NIL);
        expect(client, "GET typed", KEPT);
        expect(client, "INCR count", formatText(":%d\r\n", 2 + restarts));
        expect(client, "DBSIZE", ":5\r\n");
    }
}

CHECK("redis-log-damaged", ON_REQUEST, 6, "a log with an unknown command is left alone") {
    startLogging("");
    killServer();
    appendToLog(asResp("DANCE;SET later kept"));
    const char *log = readFile(logPath());
    step("restarting on a log that has an unknown command in the middle",
         "What follows that command would run on wrong data. Exit with a status other than 0.");
    launch(formatText("%d", freePort()), FLAGS("--appendonly", "yes", "--dir", testFolder), NULL);
    expectAnyExit();
    if (exitCode(&server) == 0) fail("It has exited with status 0.");
    blame("Leave a damaged log as it is: it may be the only copy of the later writes.");
    if (strcmp(readFile(logPath()), log) != 0) fail("The log has changed.");
}

CHECK("redis-log-tails", ON_REQUEST, 6, "the log may be torn at any byte") {
    static const char *const tails[] = {"*2", "*2\r\n$4\r\nINCR\r\n",
                                        "*2\r\n$4\r\nINCR\r\n$5\r\ncount\r", ""};
    setMegabyte(startLogging(""), "large"); /* so that the log is read in several pieces */
    FOR_EACH(tail, tails) {
        killServer();
        if (**tail)
            step(formatText("restarting on a log that ends in %s, and counting", quoteText(*tail)),
                 "Cut the file where its last complete command ends, and append from there. Count "
                 "that offset from the start of the file, even if you read it in pieces.");
        appendToLog(*tail);
        int client = restartLogging("");
        expect(client, "INCR count", formatText(":%d\r\n", (int)(tail - tails) + 1));
    }
}

/* Without /proc, restartLogging waits until the server rests, which is after the replay. */
static int restartAndHurry(void) {
    if (onLinux()) return restartLogging("");
    const char *port = formatText("%d", serverPort = freePort());
    launch("0", FLAGS("--redis-port", port, "--appendonly", "yes", "--dir", testFolder), NULL);
    int client;
    WAIT_UNTIL((client = connectTo(serverPort)) >= 0, 2 * settings.patience);
    serverPid = innermostProcess(&server);
    return client >= 0 ? client : newClient();
}

static bool saysLoading(int client) {
    tell(client, "GET count;PING");
    return !strncmp(readReply(client), "-LOADING", 8) && !strncmp(readReply(client), "-LOADING", 8);
}

/* The replay may end before we are heard, so the log grows until it does not. */
CHECK("redis-loading", ON_REQUEST, 6, "clients are answered while a long log is read") {
    const char *commands = repeat(asResp("INCR count"), 40000);
    startLogging("");
    step("sending GET and PING during the replay of a long log",
         "Listen first, and run a turn between the pieces of the log. Refuse both with -LOADING.");
    for (int megabytes = 4;; megabytes *= 3) {
        killServer();
        for (int i = 0; i < megabytes; i++) appendToLog(commands);
        if (saysLoading(restartAndHurry())) break;
        if (megabytes > 30) fail("They did not both get -LOADING.");
    }
    long size = largestFileSize();
    step("sending SIGTERM during the replay",
         "End the replay, and do not start the loop afterwards: it has been stopped already.");
    signalServer(SIGTERM);
    expectAnyExit();
    blame("What the replay has not read yet is not a half-written command. Do not cut it off.");
    if (largestFileSize() < size) fail("The log is shorter than it was.");
    step("waiting for the replay to end, with a silent client",
         "The turn between the pieces sleeps until a client speaks. Tell it not to wait.");
    int client = restartAndHurry();
    for (int naps = 0; WAIT_UNTIL(serverIsAsleep(), settings.patience) && saysLoading(client);)
        if (++naps == 10) fail("Again and again, the server was asleep before the replay's end.");
}

/* The sender is looked at first, so bytes that move meanwhile are not missed. */
static size_t bytesInKernel(int client) {
    TcpSocket ours, theirs;
    if (!findSocket(serverPort, localPort(client), &theirs) ||
        !findSocket(localPort(client), serverPort, &ours))
        skip("This system does not show how full a socket is.");
    return ours.unread + theirs.unacknowledged;
}

/* The socket is filled a little at a time, so that one write can send all that is left over. */
CHECK("redis-barrier", ON_REQUEST, 6, "a write handler sends no reply before the log") {
    enum { SHORT = 500 }; /* the SET must come in one read, so the log is nearly filled first */
    int other = startWithFileLimit(), client = newClient();
    say(other, setOfLength(FILE_LIMIT - SHORT));
    expectReply(other, OK);
    const char *bulk = join("$100000\r\n", repeat("e", 100000), "\r\n");
    step("asking for echoes without reading them, until the socket is full", "");
    size_t owed = 0;
    for (; bytesInKernel(client) >= owed; owed += strlen(bulk)) {
        say(client, join("*2\r\n$4\r\nECHO\r\n", bulk, ""));
        ask(other, "PING");
        awaitSleep();
    }
    step("emptying that socket, and in the same turn sending a SET that cannot be logged",
         "The write handler ran after the read handler, and sent the new reply with the old ones. "
         "With a log, ask for the barrier.");
    freezeServer();
    sendText(client, setOfLength(SHORT));
    size_t received = discardInput(client, 0.05);
    thawServer();
    if (received + discardInput(client, settings.patience) > owed)
        fail("The SET was acknowledged.");
    releaseServer();
}

/* The slow command uses up its client's time slice, so the SET is left for beforesleep. */
CHECK("redis-log-leftover", ON_REQUEST, 6, "no write is run after the log has been closed") {
    int client = startLogging(""), other = newClient();
    expect(other, "PING", PONG);
    step("sending SHUTDOWN while another client's SET waits for its time slice",
         "The SET was acknowledged, but it is not in the log. Close the log only when no more "
         "commands can run.");
    freezeServer();
    tell(client, "DEBUG SLEEP 0.005;SET last kept");
    tell(other, "SHUTDOWN");
    thawServer();
    receiveAnswer(client);
    bool isAcknowledged = *receiveAnswer(client) == '+';
    expectAnyExit();
    if (isAcknowledged) expect(restartLogging(""), "GET last", KEPT);
}

CHECK("redis-log-shutdown", ON_REQUEST, 6, "the last turn's writes are logged") {
    int client = startWithFileLimit();
    step("sending SET and SHUTDOWN in one piece, and reading the key after a restart",
         "The last turn has no beforesleep. As the server stops, write the log and then send the "
         "pending replies.");
    tell(client, "SET last kept;SHUTDOWN");
    expectReply(client, OK);
    expectAnyExit();
    client = restartLogging("");
    expect(client, "GET last", KEPT);
    step("sending SHUTDOWN behind a SET that cannot be logged",
         "As the server stops, write the log before the last replies.");
    expectNoAcknowledgement(client, join(setOfLength(FILE_LIMIT), asResp("SHUTDOWN"), ""));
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
         "The log has a MULTI with no EXEC, which swallows later writes. Cut off the unfinished "
         "one, and log no new one outside a transaction.");
    expect(client, "SET later kept", OK);
    killServer();
    expect(restartLogging(""), "GET later", KEPT);
}
