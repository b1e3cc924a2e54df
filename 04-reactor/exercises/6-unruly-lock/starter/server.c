/* A lock server. Clients take turns at one lock, and each command is one letter. */
#include "ae/ae.h"
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define READ_SIZE 256
#define ACCEPTS_PER_TURN 100
#define MAX_WAITERS 64

typedef struct client {
    int fd;
    bool waiting;
} client;

static client **clients; /* indexed by descriptor */
static int clientCount;

static client *holder;           /* NULL while the lock is free */
static int waiters[MAX_WAITERS]; /* the one that has waited longest is first */
static int waiterCount;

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

/* A socket with no room for one word has a client that does not read. Shut down, it looks to its
 * own handler like any other whose input has ended. */
static void tell(client *c, const char *line) {
    ssize_t length = strlen(line);
    if (writeSome(c->fd, line, length) != length) shutdown(c->fd, SHUT_RDWR);
}

static void grantLock(client *c) {
    trace("    grantLock: client %d", c->fd);
    holder = c;
    c->waiting = false;
    tell(c, "yours\n");
}

static void passLockOn(void) {
    holder = NULL;
    while (!holder && waiterCount > 0) {
        client *next = clients[waiters[0]];
        waiterCount--;
        memmove(waiters, waiters + 1, waiterCount * sizeof *waiters);
        if (next && next->waiting) grantLock(next);
    }
}

static void dropClient(aeEventLoop *loop, client *c, const char *reason) {
    clientCount--;
    logClient("%d left: %s (%d connected)", c->fd, reason, clientCount);
    clients[c->fd] = NULL;
    if (c == holder) passLockOn();
    aeDeleteFileEvent(loop, c->fd, AE_READABLE);
    close(c->fd);
    free(c);
}

static void askForLock(client *c) {
    if (!holder || c == holder) {
        grantLock(c);
    } else if (waiterCount == MAX_WAITERS) {
        tell(c, "busy\n");
    } else {
        trace("    askForLock: client %d waits", c->fd);
        waiters[waiterCount++] = c->fd;
        c->waiting = true;
        tell(c, "wait\n");
    }
}

static void unlock(client *c) {
    tell(c, c == holder ? "released\n" : "not yours\n");
    if (c == holder) passLockOn();
}

static void takeLock(aeEventLoop *loop, client *c) {
    client *loser = holder;
    holder = NULL; /* or the lock would go to the first waiter */
    if (loser) dropClient(loop, loser, "the lock was taken");
    grantLock(c);
}

static void runCommand(aeEventLoop *loop, client *c, char command) {
    if (command != 'L' && command != 'U' && command != 'T') return;
    if (c->waiting)
        tell(c, "wait\n");
    else if (command == 'L')
        askForLock(c);
    else if (command == 'U')
        unlock(c);
    else
        takeLock(loop, c);
}

static void readFromClient(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    client *c = clientData;
    char commands[READ_SIZE];
    ssize_t length = readSome(fd, commands, sizeof commands);
    if (length == -1 && wouldBlock()) return;
    if (length == 0 && c->waiting) return; /* it has no more to say, but may still be listening */
    if (length <= 0) {
        dropClient(loop, c, length == 0 ? "end of input" : strerror(errno));
        return;
    }
    for (ssize_t i = 0; i < length; i++) {
        if (commands[i] == 'Q') {
            dropClient(loop, c, "quit");
            return;
        }
        runCommand(loop, c, commands[i]);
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
    clients[fd] = c;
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
    int setSize = descriptorsNeeded();
    clients = calloc(setSize, sizeof *clients);
    aeEventLoop *loop = clients ? aeCreateEventLoop(setSize) : NULL;
    if (!loop || aeCreateFileEvent(loop, listener, AE_READABLE, acceptClients, NULL) == AE_ERR)
        die("cannot set up the loop: %s", strerror(errno));
    if (options.trace) aeSetTraceProc(loop, logTrace);

    keepSpareDescriptor();
    raiseDescriptorLimit();
    say("A lock on %s (%s)", describeLocalAddress(listener).both, aeGetApiName());
    aeMain(loop);
    die("the loop failed: %s", strerror(errno));
}
