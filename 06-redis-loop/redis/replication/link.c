/* A replica's connection to its master. Here the server is the client, and it still may not wait:
 * connecting and the handshake take one step for each event. */
#include "../../net.h"
#include "../base/clock.h"
#include "../protocol/encode.h"
#include "replication.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#define SECOND (1000 * AE_NS_PER_MS)

masterLink master;

void closeLink(linkState state) {
    if (master.state >= LINK_CONNECTING && master.fd != -1) {
        aeDeleteFileEvent(master.loop, master.fd, AE_READABLE | AE_WRITABLE);
        close(master.fd);
    }
    closeDraft(&master.snapshot);
    bufferClear(&master.client.input);
    bufferClear(&master.client.queued);
    master.client = (client){0};
    master.unfinished = 0;
    master.state = state;
    master.lastHeard = now.ns;
}

/* After LINK_DOWN we try again in a second, and do not repeat the same warning each time. */
void dropLink(linkState state, const char *format, ...) {
    char problem[sizeof master.problem];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    for (char *byte = problem; *byte; byte++) /* it may quote the master */
        if (*byte < ' ' || *byte > '~') *byte = ' ';
    if (strcmp(problem, master.problem) != 0)
        logWarning("master %s:%d: %s. %s", master.host, master.port, problem,
                   state == LINK_DOWN ? "Trying again" : "Replication has stopped");
    memcpy(master.problem, problem, sizeof problem);
    closeLink(state);
}

/* We say so little that a socket without room for it has a master that is not listening. */
void tellMaster(const char *name, const char *first, const char *second) {
    slice words[] = {sliceOf(name), sliceOf(first ? first : ""), sliceOf(second ? second : "")};
    buffer bytes = {0};
    encodeArray(&bytes, second ? 3 : first ? 2 : 1, words);
    trace("    tellMaster: %s%s%s", name, second ? " " : "", second ? first : "");
    ssize_t written = writeSome(master.fd, &(struct iovec){bytes.bytes, bytes.length}, 1);
    if (written != (ssize_t)bytes.length)
        dropLink(LINK_DOWN, "%s", written == -1 ? strerror(errno) : "it does not read");
    bufferClear(&bytes);
}

static void askNext(void) {
    char port[16];
    snprintf(port, sizeof port, "%d", options.redisPort);
    if (++master.state == LINK_SENT_AUTH && !options.masterPassword) master.state++;
    if (master.state == LINK_SENT_PING) tellMaster("PING", NULL, NULL);
    if (master.state == LINK_SENT_AUTH) tellMaster("AUTH", options.masterPassword, NULL);
    if (master.state == LINK_SENT_PORT) tellMaster("REPLCONF", "listening-port", port);
    if (master.state == LINK_SENT_ABILITY) tellMaster("REPLCONF", "capa", "eof");
    if (master.state == LINK_SENT_PSYNC) tellMaster("PSYNC", "?", "-1");
}

/* PSYNC's answer ends with the offset at which the stream will start. */
static bool takeOffset(const char *line) {
    long long offset;
    bool valid = !strncmp(line, "+FULLRESYNC ", 12) &&
                 parseInteger(sliceOf(strrchr(line, ' ') + 1), &offset) && offset >= 0 &&
                 offset < 1LL << 62;
    if (valid) stream.offset = offset;
    return valid;
}

static void takeLine(const char *line) {
    trace("    takeLine: the master answers");
    bool authIsNext = master.state == LINK_SENT_PING && options.masterPassword;
    bool isFine = *line == '+' || (authIsNext && !strncmp(line, "-NOAUTH", 7));
    if (master.state == LINK_AWAITS_SNAPSHOT)
        beginTransfer(line);
    else if (master.state == LINK_SENT_PSYNC ? takeOffset(line) : isFine)
        askNext();
    else
        dropLink(LINK_DOWN, "it answers '%.100s'%s", line,
                 strstr(line, "AUTH") || strstr(line, "PASS") ? ", so check --masterauth" : "");
}

/* A blank line only says that the master is still there. */
static void takeLines(buffer *input) {
    while (master.state > LINK_CONNECTING && master.state < LINK_GETS_SNAPSHOT && input->length) {
        char line[512] = "";
        size_t most = input->length < sizeof line ? input->length : sizeof line;
        const char *end = memchr(input->bytes, '\n', most);
        if (!end && most == sizeof line) dropLink(LINK_DOWN, "it does not speak like Redis");
        if (!end) return;
        memcpy(line, input->bytes, end - input->bytes);
        bufferConsume(input, end + 1 - input->bytes);
        line[strcspn(line, "\r")] = '\0';
        if (*line) takeLine(line);
    }
}

static void readFromMaster(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(loop);
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    char bytes[4 * READ_SIZE];
    ssize_t length = readSome(fd, bytes, sizeof bytes);
    if (length == -1 && wouldBlock()) return;
    if (length <= 0) {
        dropLink(LINK_DOWN, "%s", length == 0 ? "it has hung up" : strerror(errno));
        return;
    }
    bufferAppend(&master.client.input, (slice){bytes, length});
    takeLines(&master.client.input);
    if (master.state == LINK_GETS_SNAPSHOT) receiveSnapshot();
    if (master.state == LINK_UP) followStream();
    master.lastHeard = readClock();
}

/* The socket becomes writable when the attempt is over, whichever way. SO_ERROR says which. */
static void onConnected(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    int error = 0;
    socklen_t size = sizeof error;
    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size);
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    if (error || aeCreateFileEvent(loop, fd, AE_READABLE, readFromMaster, NULL) == AE_ERR)
        dropLink(LINK_DOWN, "%s", strerror(error ? error : errno));
    else
        askNext();
}

void connectToMaster(void) {
    socketAddress address;
    socklen_t size = makeAddress(&address, master.host, master.port);
    master.fd = socket(address.any.sa_family, SOCK_STREAM, 0);
    master.state = LINK_CONNECTING;
    master.lastHeard = now.ns;
    trace("    connectToMaster: fd %d", master.fd);
    if (master.fd != -1) tuneSocket(master.fd);
    if (master.fd == -1 || !setNonBlocking(master.fd) ||
        (connect(master.fd, &address.any, size) == -1 && errno != EINPROGRESS) ||
        aeCreateFileEvent(master.loop, master.fd, AE_WRITABLE, onConnected, NULL) == AE_ERR)
        dropLink(LINK_DOWN, "%s", strerror(errno));
}

void tendLink(void) {
    long long silence = now.ns - master.lastHeard;
    if (master.state == LINK_DOWN && silence >= SECOND)
        connectToMaster();
    else if (master.state > LINK_DOWN && silence > options.replTimeout * SECOND)
        dropLink(LINK_DOWN, "no word for %d seconds", options.replTimeout);
}
