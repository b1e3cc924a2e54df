#include "../../../../scripts/exercises/marks.h"
#include "../../../../scripts/reader/checker/redis.h"

#include <dirent.h>
#include <fcntl.h>
#include <strings.h>
#include <sys/stat.h>

#define ACCEPTED "+Background append only file rewriting s" /* started, or scheduled */
#define STARTED ACCEPTED "tarted\r\n"
#define HOLD_CHILD "hold-child"
#define HOLD_FSYNC "hold-fsync"
#define FAR_OFF "4102444800123"
/* For a design that does its work in the cron. */
#define QUICK "--hz 100"

enum { HISTORY = 1000, GLANCES = 20 };

/* Whoever is held writes its process id to the FIFO, and keeps that open until it ends. */
static int makeHold(const char *name) {
    expectEqual(mkfifo(name, 0600), 0);
    int hold = open(name, O_RDONLY | O_NONBLOCK);
    expectTrue(hold != -1);
    return hold;
}

static void release(const char *name) {
    expectEqual(unlink(name), 0);
}

static pid_t heldProcess(int hold) {
    char text[32] = "";
    return read(hold, text, sizeof text - 1) > 0 ? atoi(text) : 0;
}

static bool hasEnded(int hold) {
    char ignored[32];
    return read(hold, ignored, sizeof ignored) == 0;
}

/* The words of the reply and of INFO are for `refusals` to judge. */
static bool isMisworded(void) {
    return hasFailed("rewrite/refusals");
}

static void expectStarted(int client) {
    if (!isMisworded())
        expectReply(client, STARTED);
    else if (*readReply(client) != '+')
        fail("expected BGREWRITEAOF to start a rewrite");
}

static void startRewrite(int client) {
    tell(client, "BGREWRITEAOF");
    expectStarted(client);
}

static bool isRewriting(int client) {
    const char *info = ask(client, "INFO persistence");
    if (isMisworded())
        return strstr(info, "rewrite_in_progress:1") || strstr(info, "rewrite_scheduled:1");
    return numberAfter(info, "\naof_rewrite_in_progress:") ||
           numberAfter(info, "\naof_rewrite_scheduled:");
}

static pid_t awaitChild(int client, int hold) {
    pid_t pid;
    WAIT_UNTIL((pid = heldProcess(hold)) || !isRewriting(client), PATIENCE);
    if (!pid) fail("expected INFO to show a rewrite until its child had called holdIfAsked");
    return pid;
}

typedef struct Child {
    int hold;
    pid_t pid;
} Child;

static Child startHeldRewrite(int client) {
    int hold = makeHold(HOLD_CHILD);
    startRewrite(client);
    return (Child){hold, awaitChild(client, hold)};
}

static void awaitEnd(int client) {
    if (!WAIT_UNTIL(!isRewriting(client), PATIENCE)) fail("expected the rewrite to end");
}

static void awaitStatus(int client, const char *status) {
    awaitEnd(client);
    if (isMisworded()) return;
    expectMention(client, "INFO persistence", join("aof_last_bgrewrite_status:", status, "\r\n"));
}

static void rewriteLog(int client) {
    startRewrite(client);
    awaitStatus(client, "ok");
}

static void addHistory(int client) {
    say(client, repeat("SET history long\r\n", HISTORY));
    expectReply(client, repeat(OK, HISTORY));
}

static void expectShortLog(void) {
    if (logSize() > HISTORY * 2L)
        fail("expected a short log, with none of the %d SETs of one key but the last\n"
             "but " LOG_NAME " has %ld bytes",
             HISTORY, logSize());
}

static void expectNoOtherFile(void) {
    DIR *folder = opendir(".");
    expectTrue(folder != NULL);
    for (struct dirent *entry; (entry = readdir(folder));) {
        struct stat file;
        if (stat(entry->d_name, &file) == 0 && S_ISREG(file.st_mode) &&
            strcmp(entry->d_name, LOG_NAME) != 0)
            fail("expected no file but the log, and found %s", entry->d_name);
    }
    closedir(folder);
}

static bool stageReplays(const char *name, size_t length) {
    static const char *const names[] = {
        "set",     "setnx",   "mset",      "incr",   "incrby",   "decr",    "decrby", "lpush",
        "rpush",   "lpop",    "rpop",      "del",    "unlink",   "expire",  "multi",  "exec",
        "pexpire", "persist", "pexpireat", "select", "flushall", "flushdb",
    };
    FOR_EACH(known, names)
    if (strlen(*known) == length && !strncasecmp(*known, name, length)) return true;
    return false;
}

/* Steps over a line such as "*3" or "$5", and returns its number. */
static long takeHeader(const char **at, char kind) {
    char *end = NULL;
    long number = **at == kind ? strtol(*at + 1, &end, 10) : -1;
    if (number < 0 || strncmp(end, "\r\n", 2) != 0)
        fail("expected only RESP commands in the log, and found %s", quoteText(*at));
    *at = end + 2;
    return number;
}

/* That this server loads it proves nothing, since its loader may have been changed too. */
static void expectPlainLog(void) {
    const char *log = readFile(LOG_NAME);
    for (const char *at = log, *end = log + logSize(); at < end;) {
        for (long i = 0, count = takeHeader(&at, '*'); i < count; i++) {
            long length = takeHeader(&at, '$');
            if (length > end - at - 2) fail("the log ends in the middle of a command");
            if (i == 0 && !stageReplays(at, length))
                fail("the log has %s, which the stage does not replay", quoteBytes(at, length));
            at += length + 2;
        }
    }
}

/* A date that is neither later nor sooner is the same one. */
static void expectFarOff(int client, const char *key) {
    expect(client, formatText("PEXPIREAT %s " FAR_OFF " GT", key), ":0\r\n");
    expect(client, formatText("PEXPIREAT %s " FAR_OFF " LT", key), ":0\r\n");
}

TEST(shrinks, "the new log must be short, give back the same data, and get the later writes") {
    static const Exchange writes[] = {
        {"SET \"k\\x00\\r\\n\" \"\\x00\\xff\\r\\n*1\"", OK},
        {"MSET empty \"\" gone v n 41", OK},
        {"DEL gone", ":1\r\n"},
        {"RPUSH list a b \"c d\" e", ":4\r\n"},
        {"LPOP list", "$1\r\na\r\n"},
        {"PEXPIREAT list " FAR_OFF, ":1\r\n"},
        {"SET mortal v PXAT " FAR_OFF, OK},
    };
    static const char binary[] = "$6\r\n\0\xff\r\n*1\r\n";
    expectEqual(mkdir("elsewhere", 0700), 0);
    serverLimits.directory = "elsewhere";
    int client = loadLog(QUICK " --dir ..");
    serverLimits.directory = NULL;
    addHistory(client);
    play(client, writes);
    rewriteLog(client);
    expectShortLog();
    expectPlainLog();
    expectNoOtherFile();
    expect(client, "INCR n", ":42\r\n");

    client = crashAndReload();
    expect(client, "DBSIZE", ":6\r\n");
    expect(client, "MGET history empty n mortal",
           "*4\r\n$4\r\nlong\r\n$0\r\n\r\n$2\r\n42\r\n$1\r\nv\r\n");
    tell(client, "GET \"k\\x00\\r\\n\"");
    expectReplyBytes(client, binary, sizeof binary - 1);
    expect(client, "LRANGE list 0 -1", "*3\r\n$1\r\nb\r\n$3\r\nc d\r\n$1\r\ne\r\n");
    expect(client, "TTL n", ":-1\r\n");
    expectFarOff(client, "list");
    expectFarOff(client, "mortal");

    rewriteLog(client);
    long descriptors = descriptorCount(serverPid);
    expect(client, "FLUSHALL", OK);
    for (int i = 0; i < 2; i++) rewriteLog(client);
    if (!WAIT_UNTIL(descriptorCount(serverPid) <= descriptors, PATIENCE))
        fail("expected a rewrite to leave no more descriptors open than it found");
    expect(crashAndReload(), "DBSIZE", ":0\r\n");
}

TEST(longKeys, "a long key must come back whole, and be written no more often than it has to be") {
    enum { KEY_SIZE = 20000, ELEMENTS = 10 };
    const char *key = repeat("k", KEY_SIZE);
    int client = loadLog(QUICK);
    for (int i = 0; i < 2 * ELEMENTS; i++) ask(client, join("RPUSH ", key, " element"));
    ask(client, join("LPOP ", key, formatText(" %d", ELEMENTS)));
    ask(client, join("PEXPIREAT ", key, " " FAR_OFF));
    rewriteLog(client);
    if (logSize() > KEY_SIZE * ELEMENTS * 3L / 2)
        fail("expected about one command for each element at most\n"
             "but a list of %d elements, whose key has %d bytes, takes %ld bytes",
             ELEMENTS, KEY_SIZE, logSize());
    expect(crashAndReload(), join("LLEN ", key, ""), formatText(":%d\r\n", ELEMENTS));
}

/* With syncs.c. */
TEST(syncedFirst, "a power cut just after the rename must not lose what the old log had") {
    int client = loadLog(QUICK);
    expect(client, "INCR before", ":1\r\n");
    startHeldRewrite(client);
    expect(client, "INCR during", ":1\r\n");
    release(HOLD_CHILD);
    awaitStatus(client, "ok");
    struct stat log;
    expectEqual(stat(LOG_NAME, &log), 0);
    const char *syncs = access("synced", F_OK) == 0 ? readFile("synced") : "";
    if (!strstr(syncs, formatText("(%llu %ld)", (unsigned long long)log.st_ino, logSize())))
        fail("expected an fsync of the new log after its last write, and before its rename");
}

/* Returns false if the load was over too soon to tell. */
static bool askWhileLoading(int commands) {
    const char *log = repeat(asResp("INCR n"), commands);
    writeLog(log, strlen(log));
    int client = startRedis("--appendonly yes");
    say(client, "BGREWRITEAOF\r\nINFO persistence\r\n");
    const char *reply = join(readReply(client), "", "");
    bool wasLoading = numberAfter(readReply(client), "\nloading:");
    if (wasLoading && strncmp(reply, "-LOADING", 8) != 0)
        fail("sent     BGREWRITEAOF, with the log half loaded\nexpected -LOADING\ngot      %s",
             quoteText(reply));
    killServer();
    return wasLoading;
}

TEST(refusals, "a rewrite needs a log that has been loaded, and that nobody is rewriting") {
    int client = loadLog(QUICK);
    expect(client, "BGREWRITEAOF now",
           "-ERR wrong number of arguments for 'bgrewriteaof' command\r\n");
    expectMention(client, "INFO persistence", "aof_rewrite_in_progress:0\r\n");
    startHeldRewrite(client);
    expect(newClient(), "BGREWRITEAOF",
           "-ERR Background append only file rewriting already in progress\r\n");
    expectMention(client, "INFO persistence", "aof_rewrite_in_progress:1\r\n");
    release(HOLD_CHILD);
    awaitStatus(client, "ok");
    stopServer();

    expectMention(startRedis(""), "BGREWRITEAOF", "-ERR");
    stopServer();

    for (int commands = 100000; !askWhileLoading(commands); commands *= 3)
        if (commands > 5000000) fail("expected an answer while the log was being loaded");
}

static void expectOnce(int client, const char *key, const char *when) {
    long long count = askNumber(client, join("GET ", key, ""));
    if (count != 1)
        fail("sent     one INCR %s, %s\nexpected 1, after a restart\ngot      %lld", key, when,
             count);
}

/* For a frozen server. A child that needs its parent in order to finish is not waited for. */
static void thawAfterExit(int hold) {
    release(HOLD_CHILD);
    WAIT_UNTIL(hasEnded(hold), 2);
    thawServer();
}

/* Leaves it with a write in the log's buffer, and this turn's timers still to run. */
static void freezeInsideWrite(int client) {
    for (int ms = 50; ms < PATIENCE * 1000; ms *= 2) {
        say(client, formatText("MULTI\r\nINCR slow\r\nDEBUG SLEEP %.2f\r\n", ms / 1000.0));
        expectReply(client, OK QUEUED QUEUED);
        size_t seen = strlen(processOutput(&server));
        tell(client, "EXEC");
        WAIT_UNTIL(strstr(processOutput(&server) + seen, "call: \"DEBUG\""), PATIENCE);
        freezeServer();
        if (!strstr(processOutput(&server) + seen, "propagate: EXEC")) return;
        thawServer(); /* too late, on a busy machine */
        readReply(client);
        expect(client, "DEL slow", ":1\r\n");
    }
    fail("expected DEBUG SLEEP to sleep");
}

/* A server that learns of the exit from a timer meets it in the same turn as this write. */
static void writeBeforeCron(void) {
    killServer();
    int client = loadLog(QUICK " --trace");
    Child child = startHeldRewrite(client);
    freezeInsideWrite(client);
    thawAfterExit(child.hold);
    expectReply(client, "*2\r\n:1\r\n" OK);
    awaitStatus(client, "ok");
    expectOnce(crashAndReload(), "slow", "in a turn during which the child exited");
}

static void rewriteInTransaction(int client) {
    expect(client, "FLUSHALL", OK);
    addHistory(client);
    say(client, "MULTI\r\nINCR early\r\nBGREWRITEAOF\r\nINCR late\r\n");
    expectReply(client, OK QUEUED QUEUED QUEUED);
    expectMention(client, "EXEC", isMisworded() ? "\n+" : ACCEPTED);
    awaitStatus(client, "ok");
    expectShortLog();
    client = crashAndReload();
    expectOnce(client, "early", "before BGREWRITEAOF, in one transaction");
    expectOnce(client, "late", "after BGREWRITEAOF, in one transaction");
}

TEST(exactlyOnce, "each write must be in the child's data or follow them, and never both") {
    const char *large = repeat("%06d", 30000);
    int client = loadLog(QUICK), other = newClient(), leaves = newClient();
    expect(leaves, "RPUSH list a b c", ":3\r\n");
    int hold = makeHold(HOLD_CHILD);
    say(client, "INCR first\r\nBGREWRITEAOF\r\nINCR next\r\n");
    expectReply(client, ":1\r\n");
    expectStarted(client);
    expectReply(client, ":1\r\n");
    awaitChild(client, hold);

    expect(other, "LPOP list", "$1\r\na\r\n");
    say(other, join("*3\r\n$3\r\nSET\r\n$5\r\nlarge\r\n$180000\r\n", large, "\r\n"));
    expectReply(other, OK);
    say(other, "MULTI\r\nRPUSH list d\r\nINCR during\r\nEXEC\r\n");
    expectReply(other, OK QUEUED QUEUED "*2\r\n:3\r\n:1\r\n");
    expect(leaves, "QUIT", OK);
    expectClosed(leaves);
    freezeServer();
    tell(client, "INCR last");
    thawAfterExit(hold);
    expectReply(client, ":1\r\n");
    awaitStatus(client, "ok");
    expect(client, "INCR after", ":1\r\n");
    expectPlainLog();

    client = crashAndReload();
    expectOnce(client, "first", "just before BGREWRITEAOF, in the same turn");
    expectOnce(client, "next", "just after BGREWRITEAOF");
    expectOnce(client, "during", "while the child was at work");
    expectOnce(client, "last", "as the child exited");
    expectOnce(client, "after", "after the rewrite");
    expect(client, "LRANGE list 0 -1", asResp("b c d"));
    expect(client, "GET large", join("$180000\r\n", large, "\r\n"));

    rewriteInTransaction(client);
    writeBeforeCron();
}

/* With a command for each element, the new log passes the limit. A design that packs them better
 * may succeed, which is as good. */
static void rewriteOnFullDisk(void) {
    const char *key = repeat("k", 500);
    serverLimits.maxFileSize = 64 << 10;
    int client = loadLog(QUICK);
    expect(client, join("RPUSH ", key, repeat(" %d", 1000)), ":1000\r\n");
    startRewrite(client);
    awaitEnd(client);
    expectNoOtherFile();
    long long length = askNumber(crashAndReload(), join("LLEN ", key, ""));
    if (length != 1000)
        fail("after a rewrite on a full disk, and a restart, a list has %lld of its 1000 elements",
             length);
}

TEST(failedChild, "a rewrite that fails must cost nothing, and leave nothing behind") {
    static const int signals[] = {SIGKILL, SIGTERM};
    int client = loadLog(QUICK);
    addHistory(client);
    FOR_EACH(number, signals) {
        const char *before = readFile(LOG_NAME);
        Child child = startHeldRewrite(client);
        const char *increment = *number == SIGKILL ? "INCR first" : "INCR second";
        expect(client, increment, ":1\r\n");
        expectEqual(kill(child.pid, *number), 0);
        awaitStatus(client, "err");
        release(HOLD_CHILD);
        expectNoOtherFile();
        expect(client, "SET k v", OK);
        expectLog(join(before, asResp(increment), asResp("SET k v")));
    }
    rewriteLog(client);
    expectShortLog();
    client = crashAndReload();
    expectOnce(client, "first", "during a rewrite that failed, before one that did not");
    expectOnce(client, "second", "during a rewrite that failed, before one that did not");
    stopServer();
    rewriteOnFullDisk();
}

TEST(stoppedServer, "the old log must stay whole until the server itself replaces it") {
    int client = loadLog(QUICK);
    Child child = startHeldRewrite(client);
    expect(client, "INCR stopped", ":1\r\n");
    stopServer();
    if (!WAIT_UNTIL(hasEnded(child.hold), PATIENCE)) fail("expected the child to end as well");
    release(HOLD_CHILD);
    expectNoOtherFile();

    client = loadLog(QUICK);
    expectOnce(client, "stopped", "during a rewrite that SIGTERM cut short");
    expect(client, join("SET owner ", repeat("old", 20000), ""), OK); /* more than stdio holds */
    Child orphan = startHeldRewrite(client);
    expect(client, "INCR killed", ":1\r\n");
    kill(orphan.pid, SIGSTOP); /* so that the next server's child can be let past it */
    killServer();
    Process killed = setServerAside();
    release(HOLD_CHILD);

    client = loadLog(QUICK);
    expectOnce(client, "killed", "during a rewrite that SIGKILL cut short");
    expect(client, "SET owner new", OK);
    rewriteLog(client);
    const char *log = readFile(LOG_NAME);
    kill(orphan.pid, SIGCONT);
    if (!WAIT_UNTIL(hasEnded(orphan.hold), PATIENCE)) fail("expected the orphan to end");
    if (strcmp(log, readFile(LOG_NAME)) != 0)
        fail("the child of a server that was killed has changed the next server's log");
    freeProcess(&killed);
}

static void expectLocked(const char *when) {
    int fd = open(LOG_NAME, O_RDWR);
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    expectTrue(fd != -1 && fcntl(fd, F_GETLK, &lock) == 0);
    if (lock.l_type == F_UNLCK)
        fail("%s the log is not locked, so a second server can use it", when);
    close(fd);
}

/* A server that sleeps on a request is not slow: it is waiting for something else. */
static bool answersUnlessStill(int client) {
    double deadline = nowSeconds() + PATIENCE;
    for (int asleep = 0; asleep < GLANCES && nowSeconds() < deadline;) {
        if (waitForSocket(client, POLLIN, 0.005)) return true;
        asleep += serverIsAsleep();
    }
    return false;
}

/* The server may finish the rewrite now, or put that off, or stand still until the thread ends.
 * Each PING comes a period of the cron after the last answer, so the cron has had its chance. */
static void finishBehindFsync(int client, Child child) {
    release(HOLD_CHILD);
    WAIT_UNTIL(hasEnded(child.hold), PATIENCE);
    for (int turn = 0; turn < 10; turn++) {
        sleepSeconds(0.01);
        tell(client, "PING");
        bool answers = answersUnlessStill(client);
        if (!answers || turn == 9) release(HOLD_FSYNC);
        expectReply(client, PONG);
        if (!answers) return;
    }
}

TEST(lockAndFsync, "the lock must move to the new log, and the fsync thread must not be let down") {
    int client = loadLog(QUICK), fsyncHold = makeHold(HOLD_FSYNC);
    Child child = startHeldRewrite(client);
    expectLocked("during a rewrite");
    expect(client, "INCR during", ":1\r\n");
    if (!WAIT_UNTIL(heldProcess(fsyncHold), PATIENCE))
        fail("expected the everysec thread to start during a rewrite, and to call holdIfAsked");
    finishBehindFsync(client, child);
    awaitStatus(client, "ok");
    expectLocked("after a rewrite");
    expect(client, "INCR after", ":1\r\n");
    stopServer();
    client = loadLog("");
    expectOnce(client, "during", "while the child and the fsync thread were at work");
    expectOnce(client, "after", "after the rewrite");
}

static void awaitSnapshot(int client) {
    awaitMention(client, "INFO persistence", "rdb_bgsave_in_progress:0\r\n");
    expectMention(client, "INFO persistence", "rdb_last_bgsave_status:ok\r\n");
    expectEqual(unlink("snapshot.rdb"), 0);
}

static void rewriteDuringSave(int client) {
    addHistory(client);
    int hold = makeHold(HOLD_CHILD);
    expect(client, "BGSAVE", "+Background saving started\r\n");
    if (!WAIT_UNTIL(heldProcess(hold), PATIENCE))
        fail("expected BGSAVE's child to call holdIfAsked");
    expectMention(client, "BGREWRITEAOF", isMisworded() ? "+" : ACCEPTED);
    expect(client, "INCR saving", ":1\r\n");
    if (!isRewriting(client)) fail("expected INFO to show the rewrite, scheduled or in progress");
    release(HOLD_CHILD);
    awaitStatus(client, "ok");
    expectShortLog();
    awaitSnapshot(client);
}

/* Before the snapshot come "+FULLRESYNC" and its size, and perhaps blank lines. */
static void expectSnapshotSent(int replica) {
    char line[128] = "";
    while (*line != '$')
        if (!receiveLine(replica, line, sizeof line, PATIENCE) || *line == '-')
            fail("expected a snapshot for a replica that sent PSYNC during a rewrite");
    expectReply(replica, "REDIS");
}

static void saveDuringRewrite(int client) {
    addHistory(client);
    startHeldRewrite(client);
    expectMention(client, "INFO persistence", "rdb_bgsave_in_progress:0\r\n");
    if (strstr(ask(client, "BGSAVE"), "+Background saving started"))
        expectMention(client, "INFO persistence", "rdb_bgsave_in_progress:1\r\n");
    int replica = newClient();
    tell(replica, "PSYNC ? -1");
    awaitMention(client, "INFO replication", "connected_slaves:1\r\n");
    expect(client, "INCR syncing", ":1\r\n");
    release(HOLD_CHILD);
    expectSnapshotSent(replica);
    awaitStatus(client, "ok");
    expectShortLog();
    awaitSnapshot(client);
    close(replica);
}

static void followDuringRewrite(int client, int writer, int masterPort) {
    expect(writer, "INCR copied", ":1\r\n");
    startHeldRewrite(client);
    expect(client, formatText("REPLICAOF 127.0.0.1 %d", masterPort), OK);
    awaitMention(client, "INFO replication", "master_link_status:up");
    release(HOLD_CHILD);
    awaitEnd(client);
    if (strstr(readFile(LOG_NAME), "history"))
        fail("a rewrite has put the keys from before a master's snapshot back in the log");

    startHeldRewrite(client);
    expect(writer, "INCR streamed", ":1\r\n");
    awaitMention(client, "EXISTS streamed", ":1\r\n");
    release(HOLD_CHILD);
    awaitStatus(client, "ok");
    client = crashAndReload();
    expectOnce(client, "copied", "to the master, before a replica's sync");
    expectOnce(client, "streamed", "to the master, during a replica's rewrite");
    expect(client, "DBSIZE", ":2\r\n");
}

TEST(otherChildren, "a rewrite and a snapshot must not spoil each other, whichever comes first") {
    expectEqual(mkdir("master", 0700), 0);
    int writer = startRedis("--dir master"), masterPort = serverPort;
    Process master = setServerAside();

    int client = loadLog(QUICK);
    rewriteDuringSave(client);
    client = crashAndReload();
    expectOnce(client, "saving", "after a BGREWRITEAOF that came during a BGSAVE");
    saveDuringRewrite(client);
    client = crashAndReload();
    expectOnce(client, "syncing", "after a PSYNC that came during a rewrite");
    followDuringRewrite(client, writer, masterPort);
    freeProcess(&master);
    remove("master/snapshot.rdb");
}
