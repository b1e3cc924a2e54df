/* Chat rooms, with a thread for each client. What one member sends, the others receive. */
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define READ_SIZE (16 * 1024)
#define ROOMS 10
#define SEATS 4

typedef struct room {
    int members[SEATS]; /* their descriptors */
    int count;
} room;

static room rooms[ROOMS];
static pthread_mutex_t roomsLock = PTHREAD_MUTEX_INITIALIZER;

/* Every thread changes the count, so only the holder of the lock may touch it. */
static int clientCount;
static pthread_mutex_t clientCountLock = PTHREAD_MUTEX_INITIALIZER;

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
    return fd;
}

/* write() may take only some of the bytes, or be interrupted before it takes any. */
static bool writeAll(int fd, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(fd, bytes, length);
        if (written == -1 && errno == EINTR) continue;
        if (written == -1) return false;
        bytes += written;
        length -= written;
    }
    return true;
}

/* If this fails the client has gone, and its thread finds that out when it reads. */
static void tell(int fd, const char *text) {
    writeAll(fd, text, strlen(text));
}

static ssize_t readSome(int fd, char *buffer, size_t size) {
    for (;;) {
        ssize_t length = read(fd, buffer, size);
        if (length != -1 || errno != EINTR) return length;
    }
}

/* Reads a digit and a newline. Returns NULL if anything else comes. */
static room *readChoice(int fd) {
    char digit, newline;
    if (readSome(fd, &digit, 1) != 1 || readSome(fd, &newline, 1) != 1) return NULL;
    if (digit < '0' || digit >= '0' + ROOMS || newline != '\n') return NULL;
    return &rooms[digit - '0'];
}

static bool enterRoom(room *r, int fd) {
    pthread_mutex_lock(&roomsLock);
    if (r->count == SEATS) return false;
    r->members[r->count++] = fd;
    /* The welcome must go ahead of any talk. */
    char welcome[32];
    snprintf(welcome, sizeof welcome, "welcome, %d here\n", r->count);
    tell(fd, welcome);
    pthread_mutex_unlock(&roomsLock);
    return true;
}

static void leaveRoom(room *r, int fd) {
    pthread_mutex_lock(&roomsLock);
    int kept = 0;
    for (int i = 0; i < r->count; i++)
        if (r->members[i] != fd) r->members[kept++] = r->members[i];
    r->count = kept;
    pthread_mutex_unlock(&roomsLock);
}

static void passOn(room *r, int speaker, const char *bytes, size_t length) {
    pthread_mutex_lock(&roomsLock);
    for (int i = 0; i < r->count; i++)
        if (r->members[i] != speaker) writeAll(r->members[i], bytes, length);
    pthread_mutex_unlock(&roomsLock);
}

/* Returns when the conversation is over, with the reason. */
static const char *chat(int fd) {
    room *r = readChoice(fd);
    if (!r || !enterRoom(r, fd)) {
        tell(fd, r ? "room full\n" : "no such room\n");
        return "not let in";
    }
    char buffer[READ_SIZE];
    for (ssize_t length; (length = readSome(fd, buffer, sizeof buffer)) != 0;) {
        if (length == -1) return strerror(errno);
        passOn(r, fd, buffer, length);
    }
    leaveRoom(r, fd);
    return "end of input";
}

/* Returns the new count: a second look, after unlocking, could already see another. */
static int changeClientCount(int change) {
    pthread_mutex_lock(&clientCountLock);
    clientCount += change;
    int count = clientCount;
    pthread_mutex_unlock(&clientCountLock);
    return count;
}

static void dropClient(int fd, const char *reason) {
    int count = changeClientCount(-1);
    logClient("%d left: %s (%d connected)", fd, reason, count);
    close(fd);
}

static void *serveClient(void *argument) {
    int fd = (intptr_t)argument;
    dropClient(fd, chat(fd));
    return NULL;
}

static void addClient(int fd, const socketAddress *peer) {
    int count = changeClientCount(+1);
    if (count > options.maxClients) {
        changeClientCount(-1);
        refuseClient(fd, SERVER_FULL, "--maxclients reached");
        return;
    }
    tuneSocket(fd);
    logClient("%d connected from %s (%d connected)", fd, describeAddress(peer).both, count);

    /* The descriptor travels by value: `&fd` could be gone before the thread looked at it. */
    pthread_t thread;
    int error = pthread_create(&thread, NULL, serveClient, (void *)(intptr_t)fd);
    if (error) {
        changeClientCount(-1);
        refuseClient(fd, SERVER_FULL, strerror(error));
        return;
    }
    pthread_detach(thread); /* nobody will join it, so let its stack go when it ends */
}

static void acceptClient(int listener) {
    socketAddress peer;
    socklen_t size = sizeof peer;
    int fd = accept(listener, &peer.any, &size);
    if (fd == -1)
        recoverFromFailedAccept();
    else
        addClient(fd, &peer);
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    raiseDescriptorLimit();
    addressText address = describeLocalAddress(listener);
    say("Chat on %s. Try: nc %s %d, and type a digit", address.both, address.host, address.port);
    for (;;) acceptClient(listener);
}
