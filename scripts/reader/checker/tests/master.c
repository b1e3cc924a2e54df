/* The server as a master. The test is its replica. */
#include "../redis.h"

typedef struct Replica {
    int fd;
    char id[41];
    long long offset;
} Replica;

static void expectInStream(Replica *r, const char *command) {
    expectReply(r->fd, asResp(command));
    r->offset += strlen(asResp(command));
}

static void acknowledge(const Replica *r) {
    tell(r->fd, formatText("REPLCONF ACK %lld", r->offset));
}

static Replica newReplica(void) {
    Replica r = {.fd = newClient()};
    const char *answer = ask(r.fd, "PSYNC ? -1");
    expectEqual(sscanf(answer, "+FULLRESYNC %40s", r.id), 1);
    r.offset = numberAfter(answer, r.id);
    char bytes[1024];
    receiveLine(r.fd, bytes, sizeof bytes, PATIENCE);
    size_t size = numberAfter(bytes, "$");
    expectBetween(size, 1, sizeof bytes);
    expectEqual(receiveExactly(r.fd, bytes, size, PATIENCE), size);
    expectInStream(&r, "REPLCONF GETACK *");
    return r;
}

static int startQuietMaster(void) {
    return startRedis("--repl-timeout 6000");
}

TEST(history, "one id and offset must never name two states of the data") {
    int client = startQuietMaster();
    Replica first = newReplica(), second = newReplica();
    expectTrue(strlen(first.id) == 40 && !strcmp(first.id, second.id));
    expectMention(client, "INFO", formatText("master_replid:%s", first.id));
    close(first.fd);
    close(second.fd);
    awaitMention(client, "INFO", "connected_slaves:0");
    expect(client, "SET unheard 1", OK);
    Replica third = newReplica();
    expectTrue(strcmp(third.id, first.id) != 0);
}

TEST(waitInTheSameTurn, "WAIT must wait for a write that has not been handed out yet") {
    int client = startQuietMaster();
    Replica r = newReplica();
    acknowledge(&r);
    expect(client, "WAIT 1 0", ":1\r\n");
    say(client, "MULTI\r\nSET a 1\r\nWAIT 1 0\r\nEXEC\r\n");
    expectReplyBytes(client, OK QUEUED QUEUED, strlen(OK QUEUED QUEUED));
    expectReply(client, "*2\r\n" OK ":0\r\n");
}

TEST(waitForWritesOnly, "Redis's replica answers a GETACK without counting the GETACK's bytes") {
    int client = startQuietMaster();
    Replica r = newReplica();
    expect(client, "SET a 1", OK);
    expectInStream(&r, "SET a 1");
    tell(client, "WAIT 1 0");
    expectReply(r.fd, asResp("REPLCONF GETACK *"));
    acknowledge(&r);
    expectReply(client, ":1\r\n");
    expect(client, "WAIT 0 0", ":1\r\n");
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
