/* The server as a replica. The test is its master. */
#include "../redis.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <sys/stat.h>

#define ID "0123456789abcdef0123456789abcdef01234567"
#define OFFSET 1000
/* These snapshots end with a checksum of 0, which stands for none. */
#define SNAPSHOT(items) "REDIS0010" items "\377\0\0\0\0\0\0\0\0"
#define N_IS_1 "\0\1n\0011"
#define sendSnapshot(link, items) sendTransfer(link, SNAPSHOT(items), sizeof SNAPSHOT(items) - 1)

static int listener, client;
static const char *flags = "";
static char replicaof[64];

static void startReplica(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    client = startRedis(flags);
    listener = socket(AF_INET, SOCK_STREAM, 0);
    expectTrue(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 8) == 0);
    expectEqual(getsockname(listener, (struct sockaddr *)&address, &size), 0);
    expect(client, "SET old 1", OK);
    snprintf(replicaof, sizeof replicaof, "REPLICAOF 127.0.0.1 %d", ntohs(address.sin_port));
    expect(client, replicaof, OK);
}

static int acceptLink(void) {
    expectTrue(waitForSocket(listener, POLLIN, PATIENCE));
    int link = accept(listener, NULL, NULL);
    fcntl(link, F_SETFL, O_NONBLOCK);
    setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return link;
}

/* Returns the link, which is ready for a snapshot. */
static int shakeHands(void) {
    int link = acceptLink();
    while (!strstr(readReply(link), "PSYNC")) say(link, OK);
    tell(link, formatText("+FULLRESYNC " ID " %d", OFFSET));
    return link;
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
    awaitMention(client, "INFO", formatText("slave_repl_offset:%zu\r", OFFSET + streamLength));
}

static void expectStopped(const char *reason) {
    awaitMention(client, "ROLE", "stopped");
    expectMention(client, "INFO", reason);
}

/* Returns the last offset that was acknowledged. */
static long long awaitHangUp(int link) {
    char bytes[4096] = "";
    receiveUntilEof(link, bytes, sizeof bytes - 1, PATIENCE);
    expectTrue(errno == 0 || errno == ECONNRESET);
    const char *last = strrchr(bytes, '$');
    return last ? numberAfter(last, "\n") : 0;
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

TEST(failureInTransaction, "what follows a command that has failed would run on wrong data") {
    startReplica();
    say(syncReplica(), asResp("MULTI;SET n 5 NOSUCH;INCR n;EXEC"));
    expectStopped("cannot run");
    expectEqual(askNumber(client, "GET n"), 1);
    expectTrue(!strstr(ask(client, "INFO"), ID));
    expect(client, replicaof, OK);
    say(syncReplica(), "junk\r\n");
    expectStopped("not valid RESP");
}

TEST(damagedSnapshot, "the next copy may be sound, so the replica must try again") {
    static const char damaged[] = "REDIS0010" N_IS_1 "\377checksum";
    startReplica();
    sendTransfer(shakeHands(), damaged, sizeof damaged - 1);
    awaitMention(client, "INFO", "checksum is wrong");
    syncReplica();
}

TEST(halfTransaction, "a new link must neither run nor count what the last left unfinished") {
    startReplica();
    int link = syncReplica();
    say(link, join(asResp("MULTI;INCR n;SELECT 1"), "*2\r\n$4\r\nIN", ""));
    shutdown(link, SHUT_WR);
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
    expectTrue(!strstr(ask(client, "INFO"), ID));
    stopServer();

    startReplica();
    syncReplica();
    expectMention(client, "INFO", "master_replid:" ID);
    expectMention(client, "WAIT 1 0", "replica instances. Please also note");
    expect(client, "REPLICAOF NO ONE", OK);
    expectTrue(!strstr(ask(client, "INFO"), ID));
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

TEST(endMark, "a snapshot with no size ends at its mark, however the bytes are split") {
    static const char transfer[] = "$EOF:" ID "\r\n" SNAPSHOT(N_IS_1) ID;
    startReplica();
    int link = shakeHands();
    for (size_t i = 0; i < sizeof transfer - 1; i++) {
        sayBytes(link, transfer + i, 1);
        expect(client, "PING", PONG);
    }
    awaitMention(client, "ROLE", "connected");
    say(link, asResp("INCR n"));
    awaitMention(client, "GET n", "\n2\r");
}

TEST(leaving, "a master that has been left must not reach our data") {
    startReplica();
    int link = syncReplica();
    expect(client, "REPLICAOF NO ONE", OK);
    awaitHangUp(link);
    expect(client, replicaof, OK);
    link = syncReplica();
    expect(client, formatText("REPLICAOF 127.0.0.1 %d", echoPort), OK);
    awaitHangUp(link);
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
