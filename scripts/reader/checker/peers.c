#include "peers.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

int startSaving(const char *flags) {
    int client = startRedis(join("--dir FOLDER ", flags, ""));
    needCommand(client, "SET first kept");
    return client;
}

void shrinkDisk(void) {
    serverLimits.maxFileSize = SMALL_DISK;
}

const char *largeCommand(const char *name, const char *lastWord) {
    enum { LENGTH = SMALL_DISK / 2 };
    return join(formatText("*3\r\n$%zu\r\n%s\r\n$%d\r\n", strlen(name), name, LENGTH),
                repeat("k", LENGTH), formatText("\r\n$%zu\r\n%s\r\n", strlen(lastWord), lastWord));
}

void addBulk(int client) {
    for (int key = 0; key < 8; key++) setMegabyte(client, formatText("bulk%d", key));
}

const char *snapshotPath(void) {
    return formatText("%s/snapshot.rdb", testFolder);
}

bool hasSnapshot(void) {
    return access(snapshotPath(), F_OK) == 0;
}

/* On a busy machine a save can outlast our patience, so a server that is at work gets more. */
static bool deservesMoreTime(int waits) {
    return waits < 6 && familyIsAwake(server.pid);
}

void expectSaved(void) {
    for (int waits = 1; !WAIT_UNTIL(hasSnapshot(), settings.patience); waits++)
        if (!deservesMoreTime(waits)) fail("--dir has no snapshot.rdb.");
}

void save(int client) {
    expectMention(client, "BGSAVE", "+");
    expectSaved();
}

int restartSaving(void) {
    if (!tryStartRedis("--dir FOLDER")) fail("The server does not start on the snapshot.");
    return newClient();
}

pid_t pauseChild(void) {
    WAIT_UNTIL(largestFileSize() > 0, settings.patience);
    pid_t child = onlyChild(serverPid);
    return child && kill(child, SIGSTOP) == 0 ? child : 0;
}

/* A master may send blank lines while it has nothing to say. */
static const char *expectLine(const Peer *replica, const char *start) {
    static char line[256];
    size_t length;
    int waits = 0;
    do {
        length = receiveLine(replica->fd, line, sizeof line, settings.patience);
    } while (length == 1 || (length == 0 && errno == ETIMEDOUT && deservesMoreTime(++waits)));
    if (strncmp(line, start, strlen(start)) != 0)
        failExpecting("\"PSYNC ? -1\"", formatText("a line that starts with %s", start),
                      *line ? quoteText(line) : formatText("nothing: %s", describeErrno(errno)));
    return line;
}

Peer askForSync(void) {
    int fd = newClient();
    tell(fd, "PSYNC ? -1");
    return expectFullResync(fd);
}

Peer expectFullResync(int fd) {
    Peer replica = {.fd = fd};
    const char *line = expectLine(&replica, "+FULLRESYNC "), *id = strchr(line, ' ') + 1;
    if (strspn(id, "0123456789abcdefABCDEF") != 40 ||
        sscanf(id, "%40s %lld", replica.id, &replica.offset) != 2)
        fail("%s should have an id of 40 hexadecimal digits, and an offset.", quoteText(line));
    return replica;
}

size_t expectSnapshotLength(Peer *replica) {
    return strtoul(expectLine(replica, "$") + 1, NULL, 10);
}

Snapshot expectSnapshot(Peer *replica) {
    size_t length = expectSnapshotLength(replica);
    Snapshot got = {malloc(length + 1), 0};
    if (got.bytes) got.length = receiveExactly(replica->fd, got.bytes, length, settings.patience);
    if (got.length < length) fail("Only %zu of the snapshot's %zu bytes came.", got.length, length);
    return got;
}

static bool isCommand(const char *command, const char *name) {
    const char *afterCount = strchr(command, '$');
    return afterCount && !strncasecmp(afterCount, asResp(name) + 4, strlen(asResp(name) + 4));
}

static const char *readStream(Peer *replica) {
    const char *command = receiveAnswer(replica->fd);
    replica->offset += strlen(command);
    replica->requestsForAck += isCommand(command, "REPLCONF GETACK");
    return command;
}

const char *nextWrite(Peer *replica) {
    const char *got = readStream(replica);
    double stopAt = nowSeconds() + settings.patience;
    while ((isCommand(got, "PING") || isCommand(got, "SELECT") || isCommand(got, "REPLCONF")) &&
           nowSeconds() < stopAt)
        got = readStream(replica);
    return got;
}

void expectInStream(Peer *replica, const char *command) {
    const char *got = nextWrite(replica), *reason = describeErrno(errno);
    if (strcasecmp(got, asResp(command)) != 0)
        failExpecting(formatText("%s, from another client", quoteText(command)),
                      formatText("%s, at the replica", quoteText(asResp(command))),
                      *got ? quoteText(got) : formatText("nothing: %s", reason));
}

void drainStream(Peer *replica) {
    awaitSleep();
    while (waitForSocket(replica->fd, POLLIN, 0.03) && *readStream(replica)) continue;
}

void acknowledge(const Peer *replica, long long offset) {
    tell(replica->fd, formatText("REPLCONF ACK %lld", offset));
}

int listenAsMaster(void) {
    int listener = bindLoopback(0);
    if (listen(listener, 8) == -1) skip("Cannot get a port for a master.");
    return listener;
}

int becomeMasterOf(int client, int listener) {
    expect(client, formatText("REPLICAOF 127.0.0.1 %d", localPort(listener)), OK);
    return listener;
}

Peer acceptReplica(int listener) {
    if (!waitForSocket(listener, POLLIN, 1 + settings.patience)) fail("It does not connect.");
    Peer master = {
        .fd = accept(listener, NULL, NULL), .listener = listener, .offset = FIRST_OFFSET};
    fcntl(master.fd, F_SETFL, O_NONBLOCK);
    setsockopt(master.fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    expectReplyTo(master.fd, "REPLICAOF, with the address of the checker", asResp("PING"));
    return master;
}

/* Each answer comes after a blank line, and in two pieces. */
void answerHandshake(Peer *master, const char *answer) {
    bool hasPort = false;
    for (const char *request = ""; !isCommand(request, "PSYNC ? -1"); answer = OK) {
        say(master->fd, formatText("\n%.2s", answer));
        expectNothingYet(master->fd, 0.01);
        say(master->fd, answer + 2);
        request = receiveAnswer(master->fd);
        hasPort |= isCommand(request, formatText("REPLCONF listening-port %d", serverPort));
        if (!isCommand(request, "REPLCONF") && !isCommand(request, "PSYNC ? -1"))
            failExpecting(formatText("%s, as its master", quoteText(answer)),
                          "REPLCONF, or PSYNC ? -1", *request ? quoteText(request) : "nothing");
    }
    if (!hasPort) fail("It did not send REPLCONF listening-port %d.", serverPort);
    say(master->fd, formatText("+FULLRESYNC " MASTER_ID " %d\r\n\n", FIRST_OFFSET));
}

Peer lead(int client, const char *commands) {
    step("sending the server a snapshot that it wrote earlier, as its master",
         "Pass over blank lines. When all the bytes have come, they replace all the keys and "
         "deadlines.");
    save(client);
    char bytes[1 << 16];
    ssize_t length = read(open(snapshotPath(), O_RDONLY), bytes, sizeof bytes / 2);
    if (length <= 0) fail("Its snapshot.rdb is empty.");
    const char *stream = *commands ? asResp(commands) : "";
    memcpy(bytes + length, stream, strlen(stream) + 1);
    expect(client, "SET first changed PX 200", OK);
    expect(client, "SET stale 1", OK);
    Peer master = acceptReplica(becomeMasterOf(client, listenAsMaster()));
    answerHandshake(&master, PONG);
    say(master.fd, formatText("$%zd\r\n", length));
    sayBytes(master.fd, bytes, length / 2);
    sleepSeconds(0.01);
    awaitSleep();
    expect(client, "GET stale", "$1\r\n1\r\n");
    sayBytes(master.fd, bytes + length / 2, length - length / 2 + strlen(stream));
    master.offset += strlen(stream);
    awaitMention(client, "GET first", KEPT);
    expect(client, "GET stale", NIL);
    return master;
}

void sendStream(Peer *master, const char *commands) {
    tell(master->fd, commands);
    master->offset += strlen(asResp(commands));
}

long long awaitHangUp(const Peer *master) {
    char bytes[4096] = "";
    receiveUntilEof(master->fd, bytes, sizeof bytes - 1, settings.patience);
    if (errno != 0 && errno != ECONNRESET) fail("The link to the master is still open.");
    const char *last = strrchr(bytes, '$');
    return last ? numberAfter(last, "\n") : 0;
}
