/* A web server for testing downloads: GET /N is answered with N bytes of text. */
#define _GNU_SOURCE /* for memmem and strcasestr */
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#define MAX_REQUEST 4096
#define MAX_BODY 10000000
#define ACCEPTS_PER_TURN 100
#define EVENTS_PER_TURN 1024

typedef struct request {
    bool isValid, keepAlive;
    size_t size;
} request;

/* A client is either being read, or paused until it has taken the response that it is owed. */
typedef struct client {
    int fd;
    char input[MAX_REQUEST];
    size_t inputLength;
    const request *answering; /* NULL between responses */
    char head[128];
    size_t headLength, length, sent; /* the last two count the head and the body together */
} client;

static int epollFd;
static int clientCount;
static char text[MAX_BODY]; /* every body is the start of this */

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
    struct epoll_event event = {.events = c->answering ? EPOLLOUT : EPOLLIN};
    event.data.ptr = c;
    return epoll_ctl(epollFd, operation, c->fd, &event) == 0;
}

static void dropClient(client *c, const char *reason) {
    clientCount--;
    logClient("%d left: %s (%d connected)", c->fd, reason, clientCount);
    close(c->fd); /* which also takes it out of the epoll set */
    free(c);
}

static const request *parseRequest(const char *lines) {
    static request r;
    char digits[10], version[2];
    r.isValid = sscanf(lines, "GET /%9[0-9] HTTP/1.%1[01]", digits, version) == 2 &&
                atol(digits) <= MAX_BODY;
    r.size = r.isValid ? atol(digits) : 0;
    r.keepAlive = r.isValid && *version == '1' && !strcasestr(lines, "\nConnection: close");
    return &r;
}

/* A request ends in an empty line. Returns NULL if the input holds no whole one. */
static const request *takeRequest(client *c) {
    char *end = memmem(c->input, c->inputLength, "\r\n\r\n", 4);
    if (!end) return NULL;
    *end = '\0';
    const request *r = parseRequest(c->input);
    c->inputLength -= end + 4 - c->input;
    memmove(c->input, end + 4, c->inputLength);
    return r;
}

static void startResponse(client *c, const request *r) {
    c->answering = r;
    c->headLength = snprintf(
        c->head, sizeof c->head, "HTTP/1.1 %s\r\nContent-Length: %zu\r\nConnection: %s\r\n\r\n",
        r->isValid ? "200 OK" : "400 Bad Request", r->size, r->keepAlive ? "keep-alive" : "close");
    c->length = c->headLength + r->size;
    c->sent = 0;
}

/* Offers the socket the response's bytes from `sent` up to `end`, which start at `bytes`. */
static bool sendPart(client *c, const char *bytes, size_t end) {
    ssize_t written = writeSome(c->fd, bytes, end - c->sent);
    if (written > 0) c->sent += written;
    return written != -1;
}

/* This and the next two return why the conversation is over, or NULL if it goes on. */
static const char *writeToClient(client *c) {
    if (c->sent < c->headLength && !sendPart(c, c->head + c->sent, c->headLength))
        return strerror(errno);
    if (c->sent >= c->headLength && !sendPart(c, text + (c->sent - c->headLength), c->length))
        return strerror(errno);
    trace("    writeToClient: %zu of %zu bytes have gone", c->sent, c->length);
    if (c->sent < c->length) return NULL;
    if (!c->answering->keepAlive) return "that was its last request";
    c->answering = NULL;
    return NULL;
}

static const char *answerRequests(client *c) {
    for (const request *r; !c->answering && (r = takeRequest(c));) {
        startResponse(c, r);
        const char *reason = writeToClient(c);
        if (reason) return reason;
    }
    return c->inputLength == MAX_REQUEST ? "request too long" : NULL;
}

static const char *readFromClient(client *c) {
    ssize_t length = readSome(c->fd, c->input + c->inputLength, MAX_REQUEST - c->inputLength);
    if (length == 0) return "end of input";
    if (length == -1) return wouldBlock() ? NULL : strerror(errno);
    trace("    readFromClient: %zd bytes", length);
    c->inputLength += length;
    return answerRequests(c);
}

/* An error or a hang-up needs no case of its own: the next read or write reports it. */
static void serveClient(client *c) {
    bool wasPaused = c->answering;
    const char *reason = wasPaused ? writeToClient(c) : readFromClient(c);
    bool isPaused = c->answering;
    if (!reason && isPaused != wasPaused && !watchClient(c, EPOLL_CTL_MOD))
        reason = strerror(errno);
    if (reason) dropClient(c, reason);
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
        trace("  fd %d is %s", c ? c->fd : listener, c && c->answering ? "writable" : "readable");
        if (!c)
            acceptClients(listener);
        else
            serveClient(c);
    }
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    for (int i = 0; i < MAX_BODY; i++) text[i] = i % 27 == 26 ? '\n' : 'a' + i % 27;
    int listener = listenOn(options.bind, options.port);
    struct epoll_event event = {.events = EPOLLIN, .data.ptr = NULL}; /* no client: the listener */
    epollFd = epoll_create1(0);
    if (epollFd == -1 || epoll_ctl(epollFd, EPOLL_CTL_ADD, listener, &event) == -1)
        die("cannot set up epoll: %s", strerror(errno));

    keepSpareDescriptor();
    raiseDescriptorLimit();
    say("Try: curl http://%s/100", describeLocalAddress(listener).both);
    for (;;) runTurn(listener);
}
