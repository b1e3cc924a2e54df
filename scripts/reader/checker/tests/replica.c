/* The server as a replica. The test is its master. */
#include "../peers.h"

#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>

/* These snapshots end with a checksum of 0, which stands for none. */
#define SNAPSHOT(items) "REDIS0010" items "\377\0\0\0\0\0\0\0\0"
#define N_IS_1 "\0\1n\0011"
#define sendSnapshot(link, items) sendTransfer(link, SNAPSHOT(items), sizeof SNAPSHOT(items) - 1)

static int client;
static Peer master;
static const char *flags = "";

static void startReplica(void) {
    client = startRedis(flags);
    expect(client, "SET old 1", OK);
    master.listener = becomeMasterOf(client, listenAsMaster());
}

/* Returns the link, which is ready for a snapshot. */
static int shakeHands(void) {
    master = acceptReplica(master.listener);
    answerHandshake(&master, PONG);
    return master.fd;
}

static void sendTransfer(int link, const char *bytes, size_t length) {
    tell(link, formatText("$%zu", length));
    sayBytes(link, bytes, length);
}

static int syncReplica(void) {
    int link = shakeHands();
    sendSnapshot(link, N_IS_1);
    awaitMention(client, "ROLE", "connected");
    return link;
}

static void awaitOffset(size_t streamLength) {
    awaitMention(client, "INFO",
                 formatText("slave_repl_offset:%zu\r", FIRST_OFFSET + streamLength));
}

static void expectStopped(const char *reason) {
    awaitMention(client, "ROLE", "stopped");
    expectMention(client, "INFO", reason);
}

TEST(otherDatabase, "nothing that is meant for another database may run, nor its transaction") {
    static const char *const streams[] = {"SELECT 1;INCR n", "MULTI;INCR n;SELECT 1;FLUSHDB;EXEC",
                                          "SELECT 1;MULTI;INCR n;EXEC"};
    FOR_EACH(stream, streams) {
        startReplica();
        say(syncReplica(), asResp(*stream));
        expectStopped("other than 0");
        expectEqual(askNumber(client, "GET n"), 1);
        awaitOffset(**stream == 'S' ? strlen(asResp("SELECT 1")) : 0);
        stopServer();
    }
}

TEST(databaseInSnapshot, "a snapshot says which database the stream is for at first") {
    startReplica();
    int link = shakeHands();
    sendSnapshot(link, "\372\16repl-stream-db\300\1" N_IS_1);
    say(link, asResp("PING;INCR n"));
    expectStopped("other than 0");
    expectEqual(askNumber(client, "GET n"), 1);
}

TEST(backToOurDatabase, "only a write for another database is a reason to stop") {
    const char *stream = asResp("SELECT 1;PING;MULTI;SELECT 0;INCR n;EXEC");
    startReplica();
    say(syncReplica(), stream);
    awaitOffset(strlen(stream));
    expectEqual(askNumber(client, "GET n"), 2);
}

TEST(badCommand, "what follows a command that has failed would run on wrong data") {
    const char *const streams[] = {asResp("APPEND n 1"),
                                   asResp("LPUSH n 1"),
                                   asResp("SET n"),
                                   asResp("FLUSHALL now"),
                                   asResp("SHUTDOWN"),
                                   asResp("MULTI;INCR n;APPEND n 1;EXEC"),
                                   asResp("MULTI;SET n 5 NOSUCH;INCR n;EXEC"),
                                   "*0\r\n",
                                   "junk\r\n"};
    startReplica();
    FOR_EACH(stream, streams) {
        say(syncReplica(), join(*stream, asResp("INCR n"), ""));
        expectStopped(**stream == '*' ? "cannot run" : "not valid RESP");
        expectEqual(askNumber(client, "GET n"), 1);
        expectMention(client, "SET n 2", "-READONLY");
        expectTrue(!strstr(ask(client, "INFO"), MASTER_ID));
        becomeMasterOf(client, master.listener);
    }
}

TEST(badTransfer, "a snapshot that is not whole and sound must change neither data nor files") {
    static const Exchange transfers[] = {
        {"$0\r\n", "empty"},
        {"$-5\r\n", "in place of"},
        {"$EOF:short\r\n", "in place of"},
        {"-ERR \x1b[2J\r\n", "-ERR  [2J"},
        {"$EOF:" MASTER_ID "\r\nREDIS0010 and half a mark: 0123456789abcdef0123", "hung up"},
        {"$9223372036854775807\r\nREDIS", "hung up"},
        {"$24\r\nREDIS0010\1\1l\1\1x\377checksum", "checksum is wrong"},
    };
    flags = "--appendonly yes";
    startReplica();
    save(client);
    FOR_EACH(transfer, transfers) {
        master.listener = becomeMasterOf(client, listenAsMaster());
        say(shakeHands(), transfer->request);
        shutdown(master.fd, SHUT_WR);
        awaitMention(client, "INFO", transfer->reply);
        expectPrinted(transfer->reply);
        expect(client, "KEYS *", asResp("old"));
    }
    say(shakeHands(), repeat("x", 600)); /* it is back by itself: the next copy may be sound */
    awaitMention(client, "INFO", "does not speak");
    killServer();
    expectEqual(glob("*.tmp-*", 0, NULL, &(glob_t){0}), GLOB_NOMATCH);
    expectLog(asResp("SET old 1"));
    expect(startRedis(""), "KEYS *", asResp("old"));
}

TEST(silence, "in each phase, a master that says nothing must be given up and tried again") {
    flags = "--repl-timeout 2";
    startReplica();
    acceptReplica(master.listener);
    say(shakeHands(), "$99\r\nREDIS");
    syncReplica();
    expectPrinted("no word for 2 seconds");
    awaitHangUp(&master);
}

TEST(promotion, "a key that arrives expired is hidden, and kept until the replica is a master") {
    const char *stream = asResp("SET a 1 PXAT 5;PEXPIREAT n 5");
    startReplica();
    say(syncReplica(), stream);
    awaitOffset(strlen(stream));
    expect(client, "TTL n", ":-2\r\n");
    expect(client, "DBSIZE", ":2\r\n");
    expect(client, "REPLICAOF NO ONE", OK);
    awaitMention(client, "DBSIZE", ":0\r\n");
}

TEST(halfTransaction, "a new link must neither run nor count what the last left unfinished") {
    startReplica();
    say(syncReplica(),
        join(asResp("MULTI;INCR n;REPLCONF GETACK *;SELECT 1"), "*2\r\n$4\r\nIN", ""));
    shutdown(master.fd, SHUT_WR);
    expectEqual(awaitHangUp(&master), FIRST_OFFSET);
    awaitMention(client, "INFO", "master_link_status:down");
    say(syncReplica(), asResp("INCR n"));
    awaitOffset(strlen(asResp("INCR n")));
    expectTrue(!strstr(ask(client, "INFO"), "master_link_error"));
    expectEqual(askNumber(client, "GET n"), 2);
}

TEST(history, "the master's id and offset are ours only while its data is") {
    startReplica();
    sendSnapshot(shakeHands(), "\2\1s\1\1a");
    expectStopped("a set");
    expectEqual(askNumber(client, "GET old"), 1);
    expectEqual(infoField(client, "slave_repl_offset"), 0);
    expectTrue(!strstr(ask(client, "INFO"), MASTER_ID));
    stopServer();

    startReplica();
    syncReplica();
    expectMention(client, "INFO", "master_replid:" MASTER_ID);
    expectMention(client, "WAIT 1 0", "replica instances. Please also note");
    expectMention(client, "HELLO", "replica");
    expect(client, "REPLICAOF NO ONE", OK);
    expectTrue(!strstr(ask(client, "INFO"), MASTER_ID));
}

/* The smaller snapshot fits in the FILE's buffer, so the disk is not asked until it has ended. */
TEST(fullDisk, "a disk may get room again, so the replica must try again") {
    static const size_t sizes[] = {3000, 100000};
    serverLimits.maxFileSize = 2000;
    FOR_EACH(size, sizes) {
        startReplica();
        sendText(shakeHands(), join(formatText("$%zu\r\n", *size), repeat("x", *size), ""));
        awaitMention(client, "INFO", "cannot keep its snapshot");
        expectEqual(askNumber(client, "GET old"), 1);
        syncReplica();
        stopServer();
    }
}

TEST(cannotRename, "a snapshot that cannot take its name may do so later, and leaves no draft") {
    expectEqual(mkdir("data", 0700), 0);
    flags = "--dir data";
    startReplica();
    expectEqual(mkdir("data/snapshot.rdb", 0700), 0);
    sendSnapshot(shakeHands(), N_IS_1);
    awaitMention(client, "INFO", "cannot keep its snapshot");
    expectEqual(askNumber(client, "GET old"), 1);
    say(shakeHands(), "$99\r\nREDIS");
    awaitMention(client, "ROLE", "sync");
    stopServer();
    expectTrue(rmdir("data/snapshot.rdb") == 0 && rmdir("data") == 0);
}

static void sayByteByByte(int link, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        sayBytes(link, bytes + i, 1);
        expect(client, "PING", PONG);
    }
}

TEST(endMark, "a snapshot with no size ends at its mark, however the bytes are split") {
    static const char transfer[] = "$EOF:" MASTER_ID "\r\n" SNAPSHOT(N_IS_1) MASTER_ID;
    const char *stream = asResp("SELECT 0;PING;INCR n");
    startReplica();
    sayByteByByte(shakeHands(), transfer, sizeof transfer - 1);
    awaitMention(client, "ROLE", "connected");
    sayByteByByte(master.fd, stream, strlen(stream));
    awaitOffset(strlen(stream));
    expectEqual(askNumber(client, "GET n"), 2);
}

TEST(leaving, "a master that has been left must not reach our data, until it is named again") {
    startReplica();
    syncReplica();
    expect(client, "REPLICAOF NO ONE", OK);
    awaitHangUp(&master);
    expectMention(client, formatText("REPLICAOF ip6-localhost %d", echoPort), "numeric address");
    expect(client, formatText("REPLICAOF localhost %d", localPort(master.listener)), OK);
    syncReplica();
    becomeMasterOf(client, listenAsMaster());
    awaitHangUp(&master);
}

TEST(logDoesNotFit, "a replica must not add the master's writes to a log of its old data") {
    char bytes[256] = "";
    int length = snprintf(bytes, sizeof bytes, "REDIS0010\1\1l\77%s\377", repeat("\1x", 63));
    serverLimits.maxFileSize = 1500;
    flags = "--appendonly yes";
    startReplica();
    sendTransfer(shakeHands(), bytes, length + 8);
    expectPrinted("cannot replace");
    killServer();
    expectLog(asResp("SET old 1"));
}

/* The server opens the file that it replaces, and opening a FIFO waits for its other end. */
TEST(slowLoad, "a master drops a replica that says nothing while it loads") {
    startReplica();
    expectEqual(mkfifo("snapshot.rdb", 0600), 0);
    int link = shakeHands();
    sendSnapshot(link, N_IS_1);
    expectReply(link, "\n");
    close(open("snapshot.rdb", O_WRONLY));
    awaitMention(client, "ROLE", "connected");
}
