#include "peers.h"

#include <arpa/inet.h>
#include <fcntl.h>

enum { FIRST_OFFSET = 1000 };

int startSaving(const char *flags) {
    int client = startRedis(join("--dir FOLDER ", flags, ""));
    needCommand(client, "SET first kept");
    return client;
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

void save(int client) {
    expectMention(client, "BGSAVE", "+");
    if (!WAIT_UNTIL(hasSnapshot(), settings.patience)) fail("--dir has no snapshot.rdb.");
}

int restartSaving(void) {
    if (!tryStartRedis("--dir FOLDER")) fail("The server does not start on the snapshot.");
    return newClient();
}

/* A master may send blank lines while it has nothing to say. */
static const char *expectLine(const Peer *replica, const char *start) {
    static char line[256];
    while (receiveLine(replica->fd, line, sizeof line, settings.patience) == 1) continue;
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
    replica.offset = atoll(strrchr(expectLine(&replica, "+FULLRESYNC "), ' '));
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

int becomeMasterOf(int client) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (listener == -1 || bind(listener, (struct sockaddr *)&address, size) == -1 ||
        listen(listener, 8) == -1 || getsockname(listener, (struct sockaddr *)&address, &size))
        skip("Cannot listen as a master: %s.", strerror(errno));
    expect(client, formatText("REPLICAOF 127.0.0.1 %d", ntohs(address.sin_port)), OK);
    return listener;
}

Peer acceptReplica(int listener) {
    if (!waitForSocket(listener, POLLIN, 1 + settings.patience)) fail("It does not connect.");
    Peer master = {.fd = accept(listener, NULL, NULL), .offset = FIRST_OFFSET};
    fcntl(master.fd, F_SETFL, O_NONBLOCK);
    expectReplyTo(master.fd, "REPLICAOF, with the address of the checker", asResp("PING"));
    return master;
}

/* Each answer comes in two pieces. */
void answerHandshake(Peer *master) {
    const char *answer = "+PONG\r\n";
    for (const char *request = ""; !isCommand(request, "PSYNC"); answer = OK) {
        sendAll(master->fd, answer, 2, settings.patience);
        sleepSeconds(0.01);
        say(master->fd, answer + 2);
        request = receiveAnswer(master->fd);
        if (!isCommand(request, "REPLCONF") && !isCommand(request, "PSYNC"))
            failExpecting(formatText("%s, as its master", quoteText(answer)), "REPLCONF or PSYNC",
                          *request ? quoteText(request) : "nothing");
    }
    say(master->fd, formatText("+FULLRESYNC %040d %d\r\n\n", 0, FIRST_OFFSET));
}

Peer lead(int client) {
    save(client);
    char bytes[1 << 16];
    ssize_t length = read(open(snapshotPath(), O_RDONLY), bytes, sizeof bytes);
    expect(client, "SET first changed", OK);
    expect(client, "SET stale 1", OK);
    Peer master = acceptReplica(becomeMasterOf(client));
    answerHandshake(&master);
    say(master.fd, formatText("$%zd\r\n", length));
    sendAll(master.fd, bytes, length / 2, settings.patience);
    sleepSeconds(0.01);
    sendAll(master.fd, bytes + length / 2, length - length / 2, settings.patience);
    awaitMention(client, "GET first", KEPT);
    expect(client, "GET stale", NIL);
    return master;
}

void sendStream(Peer *master, const char *commands) {
    tell(master->fd, commands);
    master->offset += strlen(asResp(commands));
}
