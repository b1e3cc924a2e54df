/* An echo server that serves every client from one thread, by never waiting for any one of them. */
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#define READ_SIZE (16 * 1024)
#define ACCEPTS_PER_TURN 100
#define EVENTS_PER_TURN 1024
#define STEPS_PER_EDGE 16

/* What a thread's stack used to remember. A client is either being read, with nothing unsent, or
 * paused: watched for room to write, and not read until it has taken what it is owed. */
typedef struct client {
    int fd;
    char *unsent;
    size_t length, sent;
} client;

static int epollFd;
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

static bool watchClient(client *c, int operation) {
    struct epoll_event event = {.events = c->unsent ? EPOLLOUT : EPOLLIN};
    event.data.ptr = c;
    if (options.edge) event.events |= EPOLLET;
    return epoll_ctl(epollFd, operation, c->fd, &event) == 0;
}

static void dropClient(client *c, const char *reason) {
    clientCount--;
    logClient("%d left: %s (%d connected)", c->fd, reason, clientCount);
    close(c->fd); /* which also takes it out of the epoll set */
    free(c->unsent);
    free(c);
}

static bool pauseClient(client *c, const char *bytes, size_t length) {
    trace("    pauseClient: the socket is full, with %zu bytes to go", length);
    c->unsent = malloc(length);
    if (!c->unsent) return false;
    memcpy(c->unsent, bytes, length);
    c->length = length;
    c->sent = 0;
    return watchClient(c, EPOLL_CTL_MOD);
}

static bool resumeClient(client *c) {
    trace("    resumeClient: all sent");
    free(c->unsent);
    c->unsent = NULL;
    return watchClient(c, EPOLL_CTL_MOD);
}

/* This and writeToClient return whether another call might get further. */
static bool readFromClient(client *c) {
    char buffer[READ_SIZE];
    ssize_t length = readSome(c->fd, buffer, sizeof buffer);
    if (length == -1 && wouldBlock()) {
        trace("    readFromClient: nothing to read");
        return false;
    }
    if (length <= 0) {
        dropClient(c, length == 0 ? "end of input" : strerror(errno));
        return false;
    }
    trace("    readFromClient: %zd bytes", length);

    ssize_t written = writeSome(c->fd, buffer, length);
    if (written == length) return true;
    if (written == -1 || !pauseClient(c, buffer + written, length - written))
        dropClient(c, strerror(errno));
    return false;
}

static bool writeToClient(client *c) {
    ssize_t written = writeSome(c->fd, c->unsent + c->sent, c->length - c->sent);
    if (written == -1) {
        dropClient(c, strerror(errno));
        return false;
    }
    trace("    writeToClient: %zd bytes", written);

    c->sent += written;
    if (c->sent < c->length) return written > 0;
    if (!resumeClient(c)) dropClient(c, strerror(errno));
    return false;
}

/* An error or a hang-up needs no case of its own: the next read or write reports it. */
static bool serveClient(client *c) {
    return c->unsent ? writeToClient(c) : readFromClient(c);
}

/* An edge is reported once, so keep going until the socket would block. A fast client might never
 * let that happen: after a fair share, re-arming it makes epoll report it again next turn. */
static void serveEdge(client *c) {
    for (int i = 0; i < STEPS_PER_EDGE; i++)
        if (!serveClient(c)) return;
    if (!watchClient(c, EPOLL_CTL_MOD)) dropClient(c, strerror(errno));
}

static void addClient(int fd, const socketAddress *peer) {
    if (clientCount == options.maxClients) {
        refuseClient(fd, SERVER_FULL, "--maxclients reached");
        return;
    }
    client *c = malloc(sizeof *c);
    if (c) *c = (client){.fd = fd};
    if (!c || !setNonBlocking(fd) || !watchClient(c, EPOLL_CTL_ADD)) {
        refuseClient(fd, SERVER_FULL, strerror(errno));
        free(c);
        return;
    }
    clientCount++;
    tuneSocket(fd);
    logClient("%d connected from %s (%d connected)", fd, describeAddress(peer).both, clientCount);
}

/* Bounded, so that a crowd at the door cannot starve the clients already inside. */
static void acceptClients(int listener) {
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        socketAddress peer;
        socklen_t size = sizeof peer;
        int fd = accept(listener, &peer.any, &size);
        if (fd == -1) {
            recoverFromFailedAccept(listener, SERVER_FULL);
            return;
        }
        trace("    acceptClients: fd %d", fd);
        addClient(fd, &peer);
    }
}

static void runTurn(int listener) {
    struct epoll_event events[EVENTS_PER_TURN];
    trace("  sleep until a descriptor is ready");
    int count = epoll_wait(epollFd, events, EVENTS_PER_TURN, -1);
    if (count == -1 && errno != EINTR) die("epoll_wait: %s", strerror(errno));

    for (int i = 0; i < count; i++) {
        client *c = events[i].data.ptr;
        trace("  fd %d is %s", c ? c->fd : listener, c && c->unsent ? "writable" : "readable");
        if (!c)
            acceptClients(listener);
        else if (options.edge)
            serveEdge(c);
        else
            serveClient(c);
    }
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = NULL}; /* no client: the listener */
    epollFd = epoll_create1(0);
    if (epollFd == -1 || epoll_ctl(epollFd, EPOLL_CTL_ADD, listener, &event) == -1)
        die("cannot set up epoll: %s", strerror(errno));

    keepSpareDescriptor();
    raiseDescriptorLimit();
    say("Stage 03: one thread, non-blocking sockets and epoll");
    announceEcho(listener);
    for (long long turn = 1;; turn++) {
        trace("turn %lld", turn);
        runTurn(listener);
    }
}
