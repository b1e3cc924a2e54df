/* A lease server. A lease is a lock that lapses, so a holder that hangs cannot keep it for ever. */
#include "ae/ae.h"
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define READ_SIZE 256
#define ACCEPTS_PER_TURN 100
#define LEASE_COUNT 26

typedef struct client {
    int fd;
} client;

typedef struct lease {
    client *holder; /* NULL while it is free */
    long long timer;
} lease;

static lease leases[LEASE_COUNT];
static int clientCount;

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

static char nameOf(const lease *l) {
    return 'A' + (l - leases);
}

/* A socket with no room for one line has a client that does not read. Shut down, it looks to its
 * own handler like any other whose input has ended. */
static void tell(client *c, const lease *l, const char *news) {
    char line[32];
    int length = snprintf(line, sizeof line, "%c %s\n", nameOf(l), news);
    trace("    tell: client %d, %c %s", c->fd, nameOf(l), news);
    if (writeSome(c->fd, line, length) != length) shutdown(c->fd, SHUT_RDWR);
}

/* A lease with no timer would never end, and that is the one thing that it promises. */
static long long setTimer(aeEventLoop *loop, int ms, aeTimeProc *proc, lease *l) {
    long long id = aeCreateTimeEvent(loop, ms, proc, l, NULL);
    if (id == AE_ERR) die("cannot time lease %c: %s", nameOf(l), strerror(errno));
    return id;
}

static int expireLease(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    lease *l = clientData;
    if (l->holder) tell(l->holder, l, "expired");
    l->holder = NULL;
    return AE_NOMORE;
}

static int warnHolder(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(id);
    lease *l = clientData;
    if (!l->holder) return AE_OK;
    tell(l->holder, l, "ending");
    setTimer(loop, options.term - options.term / 2, expireLease, l);
    return AE_NOMORE;
}

/* Taking and renewing are the same: a whole term starts now, in place of what was left. */
static void takeLease(aeEventLoop *loop, client *c, lease *l) {
    if (l->holder && l->holder != c) {
        tell(c, l, "taken");
        return;
    }
    l->holder = c;
    aeDeleteTimeEvent(loop, l->timer);
    l->timer = setTimer(loop, options.term / 2, warnHolder, l);
    tell(c, l, "yours");
}

static void releaseLease(client *c, lease *l) {
    tell(c, l, l->holder == c ? "released" : "not yours");
    if (l->holder == c) l->holder = NULL;
}

static void dropClient(aeEventLoop *loop, client *c, const char *reason) {
    clientCount--;
    logClient("%d left: %s (%d connected)", c->fd, reason, clientCount);
    for (int i = 0; i < LEASE_COUNT; i++)
        if (leases[i].holder == c) leases[i].holder = NULL;
    aeDeleteFileEvent(loop, c->fd, AE_READABLE);
    close(c->fd);
    free(c);
}

static void readFromClient(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    client *c = clientData;
    char commands[READ_SIZE];
    ssize_t length = readSome(fd, commands, sizeof commands);
    if (length == -1 && wouldBlock()) return;
    if (length <= 0) {
        dropClient(loop, c, length == 0 ? "end of input" : strerror(errno));
        return;
    }
    for (ssize_t i = 0; i < length; i++) {
        char letter = commands[i];
        if (letter >= 'A' && letter <= 'Z') takeLease(loop, c, &leases[letter - 'A']);
        if (letter >= 'a' && letter <= 'z') releaseLease(c, &leases[letter - 'a']);
    }
}

static void addClient(aeEventLoop *loop, int fd, const socketAddress *peer) {
    if (clientCount == options.maxClients) {
        refuseClient(fd, SERVER_FULL, "--maxclients reached");
        return;
    }
    client *c = malloc(sizeof *c);
    if (c) *c = (client){.fd = fd};
    if (!c || !setNonBlocking(fd) ||
        aeCreateFileEvent(loop, fd, AE_READABLE, readFromClient, c) == AE_ERR) {
        refuseClient(fd, SERVER_FULL, strerror(errno));
        free(c);
        return;
    }
    clientCount++;
    tuneSocket(fd);
    logClient("%d connected from %s (%d connected)", fd, describeAddress(peer).both, clientCount);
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
        addClient(loop, fd, &peer);
    }
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    aeEventLoop *loop = aeCreateEventLoop(descriptorsNeeded());
    if (!loop || aeCreateFileEvent(loop, listener, AE_READABLE, acceptClients, NULL) == AE_ERR)
        die("cannot set up the loop: %s", strerror(errno));
    if (options.trace) aeSetTraceProc(loop, logTrace);

    keepSpareDescriptor();
    raiseDescriptorLimit();
    say("Leases on %s (%s)", describeLocalAddress(listener).both, aeGetApiName());
    aeMain(loop);
    die("the loop failed: %s", strerror(errno));
}
