/* The server as a master. The test is its replica. */
#include "../peers.h"

static Peer askToSync(int fd, const char *history) {
    tell(fd, formatText("PSYNC %s", history));
    return expectFullResync(fd);
}

static void finishSync(Peer *r) {
    const char *getack = asResp("REPLCONF GETACK *");
    expectSnapshot(r);
    expectReply(r->fd, getack);
    r->offset += strlen(getack);
}

static Peer newReplica(void) {
    Peer r = askForSync();
    finishSync(&r);
    return r;
}

static int startQuietMaster(void) {
    return startRedis("--repl-timeout 6000");
}

/* Its snapshot is more than a Unix socket holds. */
static int startHeavyMaster(void) {
    int client = startRedis("--repl-timeout 6000 --unixsocket s");
    setMegabyte(client, "ballast");
    return client;
}

TEST(history, "one id and offset must never name two states of the data") {
    int client = startQuietMaster();
    Peer first = newReplica();
    Peer second = askToSync(newClient(), formatText("%s 1", first.id)); /* it gets all anyway */
    finishSync(&second);
    expectTrue(!strcmp(first.id, second.id));
    expectMention(client, "INFO", formatText("master_replid:%s", first.id));
    close(first.fd);
    awaitMention(client, "INFO", "connected_slaves:1");
    expect(client, "SET heard 1", OK);
    expectInStream(&second, "SET heard 1");
    close(second.fd);
    awaitMention(client, "INFO", "connected_slaves:0");
    expect(client, "SET unheard 1", OK);
    Peer third = newReplica();
    expectTrue(strcmp(third.id, first.id) != 0);
}

TEST(waitInTheSameTurn, "WAIT must wait for a write that has not been handed out yet") {
    int client = startQuietMaster();
    Peer r = newReplica();
    expect(client, "WAIT 0 0", ":0\r\n"); /* it has yet to say that it has loaded its snapshot */
    acknowledge(&r, r.offset);
    expect(client, "WAIT 1 0", ":1\r\n");
    say(client, "MULTI\r\nSET a 1\r\nWAIT 1 0\r\nEXEC\r\n");
    expectReplyBytes(client, OK QUEUED QUEUED, strlen(OK QUEUED QUEUED));
    expectReply(client, "*2\r\n" OK ":0\r\n");
}

TEST(waitForWritesOnly, "Redis's replica answers a GETACK without counting the GETACK's bytes") {
    int client = startQuietMaster();
    Peer r = newReplica();
    expect(client, "SET a 1", OK);
    expectInStream(&r, "SET a 1");
    int wantsTwo = newClient();
    block(wantsTwo, "WAIT 2 0", client);
    tell(client, "WAIT 1 0");
    expectReply(r.fd, asResp("REPLCONF GETACK *;REPLCONF GETACK *"));
    acknowledge(&r, r.offset);
    expectReply(client, ":1\r\n");
    expect(client, "WAIT 0 0", ":1\r\n");
    expectNothingYet(wantsTwo, 0);
}

TEST(latecomer, "each replica gets one snapshot, which was begun after it had asked") {
    int client = startHeavyMaster(), fd = connectUnix("s");
    Peer first = askToSync(connectUnix("s"), "? -1"), second = askToSync(fd, "? -1");
    finishSync(&second);
    finishSync(&first);
    tell(first.fd, "PSYNC ? -1\r\nREPLCONF ACK 7");
    awaitMention(client, "INFO", "offset=7");
    expectEqual(infoField(client, "connected_slaves"), 2);
}

/* Each new client gets the lowest free descriptor, so a leak pushes the last of a crowd up. */
static long long descriptorOfLastInCrowd(int client) {
    int crowd[12];
    awaitMention(client, "INFO", "connected_clients:1\r");
    FOR_EACH(fd, crowd) *fd = newClient();
    const char *last = ask(crowd[COUNT_OF(crowd) - 1], "CLIENT LIST");
    while (strstr(last + 1, " fd=")) last = strstr(last + 1, " fd=");
    FOR_EACH(fd, crowd) close(*fd);
    return numberAfter(last, "=");
}

TEST(descriptors, "a sync must give back its descriptors, whether or not it is finished") {
    int client = startHeavyMaster();
    long long before = descriptorOfLastInCrowd(client);
    close(newReplica().fd);
    Peer leaves = askToSync(connectUnix("s"), "? -1");
    awaitMention(client, "INFO", "send_bulk");
    close(leaves.fd);
    expectTrue(WAIT_UNTIL(descriptorOfLastInCrowd(client) == before, PATIENCE));
}

TEST(steppingDown, "a new replica must let none of its clients write, nor follow its old data") {
    int client = startQuietMaster(), served = newClient(), waiting = newClient();
    int queueing = newClient();
    newReplica();
    block(served, "BLPOP a 0", client);
    block(waiting, "BLPOP b 0", client);
    expect(queueing, "MULTI", OK);
    expect(queueing, "SET c 1", QUEUED);
    tell(client, formatText("RPUSH a x\r\nREPLICAOF 127.0.0.1 %d", echoPort));
    expectReply(client, ":1\r\n" OK);
    expectReply(served, asResp("a x"));
    expectReply(waiting, "-UNBLOCKED");
    expectMention(queueing, "EXEC", "-EXECABORT");
    expectEqual(infoField(client, "connected_slaves"), 0);
    expectMention(client, "PSYNC ? -1", "cannot have replicas");
}

TEST(waiterLeaves, "a client that hangs up during WAIT must be forgotten before the next ACK") {
    int client = startQuietMaster(), waiter = newClient();
    Peer r = newReplica();
    expect(client, "SET a 1", OK);
    expectInStream(&r, "SET a 1");
    block(waiter, "WAIT 1 0", client);
    close(waiter);
    awaitMention(client, "INFO", "blocked_clients:0");
    acknowledge(&r, r.offset);
    expect(client, "WAIT 1 0", ":1\r\n");
}

TEST(noReplies, "a reply to a replica would be in its stream, and not in the offset") {
    int client = startQuietMaster();
    Peer r = newReplica();
    tell(r.fd, "ECHO unheard");
    awaitMention(client, "CLIENT LIST", "cmd=echo");
    expect(client, "SET a 1", OK);
    expectInStream(&r, "SET a 1");
}

TEST(replies, "these are Redis 7.0's replies") {
    static const Exchange exchanges[] = {
        {"REPLCONF capa eof capa psync2 ip-address 127.0.0.1 listening-port 1", OK},
        {"REPLCONF capa eof foo bar", "-ERR Unrecognized REPLCONF option: foo\r\n"},
        {"REPLCONF listening-port x", "-ERR value is not an integer or out of range\r\n"},
        {"REPLCONF capa", "-ERR syntax error\r\n"},
        {"REPLCONF ack x\r\nREPLCONF ack 1\r\nREPLCONF getack *\r\nPING", PONG},
        {"PSYNC ? x", "-ERR value is not an integer or out of range\r\n"},
        {"SLAVEOF NO ONE", OK},
        {"READONLY", "-ERR This instance has cluster support disabled\r\n"},
        {"READWRITE", "-ERR This instance has cluster support disabled\r\n"},
    };
    int client = startQuietMaster();
    play(client, exchanges);
    expectEqual(infoField(client, "connected_slaves"), 0);
}
