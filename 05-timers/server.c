/* An echo server made of handlers and timers. The loop in ae/ decides when they run. */
#include "ae/ae.h"
#include "capacity.h"
#include "list.h"
#include "log.h"
#include "net.h"
#include "options.h"
#include "stop.h"
#include "traffic.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define READ_SIZE (16 * 1024)
#define ACCEPTS_PER_TURN 100

/* What a thread's stack used to remember. A client is either being read, with nothing unsent, or
 * paused: watched for room to write, and not read until it has taken what it is owed. */
typedef struct client {
    int fd;
    char *unsent;
    size_t length, sent;
    long long lastActive;
    long long idleTimer; /* AE_ERR if it has none */
    listNode node;
} client;

static list clients = EMPTY_LIST(clients);
static int clientCount;

static aeFileProc readFromClient, writeToClient;

static int listenOn(const char *host, int port) {
    socketAddress address;
    socklen_t size = makeAddress(&address, host, port);
    int fd = socket(address.any.sa_family, SOCK_STREAM, 0);
    if (fd == -1) dieCannotListen(&address);

    /* Without this, a restart fails for as long as the last run's connections linger. */
    int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);

    if (bind(fd, &address.any, size) == -1) dieCannotListen(&address);
    if (listen(fd, SOMAXCONN) == -1) dieCannotListen(&address);
    if (!setNonBlocking(fd)) dieCannotListen(&address);
    return fd;
}

static void dropClient(aeEventLoop *loop, client *c, const char *reason) {
    clientCount--;
    logClient("%d left: %s (%d connected)", c->fd, reason, clientCount);
    listRemove(&c->node);
    if (c->idleTimer != AE_ERR) aeDeleteTimeEvent(loop, c->idleTimer);
    aeDeleteFileEvent(loop, c->fd, AE_READABLE | AE_WRITABLE);
    close(c->fd);
    free(c->unsent);
    free(c);
}

static void markActive(client *c) {
    if (options.timeout) c->lastActive = aeNowNs();
}

/* Moving the timer on every read would cost a walk of the list each time. Instead it keeps
 * its old deadline, and if the client has spoken by then, sleeps for the time that is left. */
static int dropIfIdle(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(id);
    client *c = clientData;
    long long leftMs = options.timeout * 1000 - (aeNowNs() - c->lastActive) / AE_NS_PER_MS;
    if (leftMs > 0) {
        trace("    dropIfIdle: client %d has %lld ms left", c->fd, leftMs);
        return leftMs;
    }
    dropClient(loop, c, "idle for too long");
    return AE_NOMORE;
}

static void startIdleTimer(aeEventLoop *loop, client *c) {
    markActive(c);
    c->idleTimer = aeCreateTimeEvent(loop, options.timeout * 1000, dropIfIdle, c, NULL);
    if (c->idleTimer == AE_ERR) dropClient(loop, c, strerror(errno));
}

static bool pauseClient(aeEventLoop *loop, client *c, const char *bytes, size_t length) {
    trace("    pauseClient: the socket is full, with %zu bytes to go", length);
    c->unsent = malloc(length);
    if (!c->unsent) return false;
    memcpy(c->unsent, bytes, length);
    c->length = length;
    c->sent = 0;
    aeDeleteFileEvent(loop, c->fd, AE_READABLE);
    return aeCreateFileEvent(loop, c->fd, AE_WRITABLE, writeToClient, c) == AE_OK;
}

static bool resumeClient(aeEventLoop *loop, client *c) {
    trace("    resumeClient: all sent");
    free(c->unsent);
    c->unsent = NULL;
    aeDeleteFileEvent(loop, c->fd, AE_WRITABLE);
    return aeCreateFileEvent(loop, c->fd, AE_READABLE, readFromClient, c) == AE_OK;
}

static void readFromClient(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    client *c = clientData;
    char buffer[READ_SIZE];
    ssize_t length = readSome(fd, buffer, sizeof buffer);
    if (length == -1 && wouldBlock()) {
        trace("    readFromClient: nothing to read");
        return;
    }
    if (length <= 0) {
        dropClient(loop, c, length == 0 ? "end of input" : strerror(errno));
        return;
    }
    trace("    readFromClient: %zd bytes", length);
    traffic.bytesRead += length;
    markActive(c);

    ssize_t written = writeSome(fd, buffer, length);
    if (written == length) return;
    if (written == -1 || !pauseClient(loop, c, buffer + written, length - written))
        dropClient(loop, c, strerror(errno));
}

static void writeToClient(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    client *c = clientData;
    ssize_t written = writeSome(fd, c->unsent + c->sent, c->length - c->sent);
    if (written == -1) {
        dropClient(loop, c, strerror(errno));
        return;
    }
    trace("    writeToClient: %zd bytes", written);
    if (written > 0) markActive(c);

    c->sent += written;
    if (c->sent < c->length) return;
    if (!resumeClient(loop, c)) dropClient(loop, c, strerror(errno));
}

static void addClient(aeEventLoop *loop, int fd, const socketAddress *peer) {
    if (clientCount == options.maxClients) {
        refuseClient(fd, SERVER_FULL, "--maxclients reached");
        return;
    }
    client *c = malloc(sizeof *c);
    if (c) *c = (client){.fd = fd, .idleTimer = AE_ERR};
    if (!c || !setNonBlocking(fd) ||
        aeCreateFileEvent(loop, fd, AE_READABLE, readFromClient, c) == AE_ERR) {
        refuseClient(fd, SERVER_FULL, strerror(errno));
        free(c);
        return;
    }
    listAppend(&clients, &c->node, c);
    clientCount++;
    tuneSocket(fd);
    logClient("%d connected from %s (%d connected)", fd, describeAddress(peer).both, clientCount);
    if (options.timeout) startIdleTimer(loop, c);
}

/* Bounded, so that a crowd at the door cannot starve the clients already inside. */
static void acceptClients(aeEventLoop *loop, int listener, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        socketAddress peer;
        socklen_t size = sizeof peer;
        int fd = accept(listener, &peer.any, &size);
        if (fd == -1) {
            recoverFromFailedAccept(listener, SERVER_FULL);
            return;
        }
        trace("    acceptClients: fd %d", fd);
        addClient(loop, fd, &peer);
    }
}

static int serverCron(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    AE_NOTUSED(clientData);
    sampleTraffic();
    trace("    serverCron: %d connected, %lld bytes a second", clientCount, traffic.bytesPerSecond);
    return 1000 / options.hz;
}

static void shutDown(aeEventLoop *loop, int listener) {
    aeDeleteFileEvent(loop, listener, AE_READABLE);
    close(listener);
    while (listFirst(&clients)) dropClient(loop, listFirst(&clients), "server stopping");
    aeDeleteEventLoop(loop);
    say("Stopped by %s. Read %lld bytes, at most %lld a second", stopReason(), traffic.bytesRead,
        traffic.peakBytesPerSecond);
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    aeEventLoop *loop = aeCreateEventLoop(descriptorsNeeded());
    if (!loop || aeCreateFileEvent(loop, listener, AE_READABLE, acceptClients, NULL) == AE_ERR ||
        aeCreateTimeEvent(loop, 0, serverCron, NULL, NULL) == AE_ERR)
        die("cannot set up the loop: %s", strerror(errno));
    if (options.trace) aeSetTraceProc(loop, logTrace);
    watchStopSignals(loop);

    keepSpareDescriptor();
    raiseDescriptorLimit();
    say("Stage 05: handlers and timers on an event loop (%s)", aeGetApiName());
    announceEcho(listener);
    aeMain(loop);
    if (!stopReason()) die("the loop failed: %s", strerror(errno));
    shutDown(loop, listener);
    return 0;
}
