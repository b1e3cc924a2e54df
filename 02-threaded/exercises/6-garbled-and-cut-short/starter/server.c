/* A proxy: it connects each client to the --target port, with a thread for each direction. */
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define READ_SIZE (16 * 1024)

/* One half of a tunnel: up is from the client to the target, and down is the way back. */
typedef struct direction {
    int from, to;
    char *buffer;
    long long passed;
    int error; /* what stopped it, or 0 for the end of input */
} direction;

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

/* Returns when there is no more to pass on, with the error if there was one. */
static int passBytes(direction *d) {
    for (;;) {
        ssize_t length = read(d->from, d->buffer, READ_SIZE);
        if (length == 0) return 0;
        if (length == -1 && errno == EINTR) continue;
        if (length == -1 || !writeAll(d->to, d->buffer, length)) return errno;
        d->passed += length;
    }
}

static void *runDirection(void *argument) {
    direction *d = argument;
    d->error = passBytes(d);
    /* Unlike close(), this wakes a thread that is blocked on the socket, and keeps the number. */
    shutdown(d->from, SHUT_RDWR);
    shutdown(d->to, SHUT_RDWR);
    return NULL;
}

static direction opposite(direction d) {
    int from = d.from;
    d.from = d.to;
    d.to = from;
    return d;
}

/* Returns when both directions have stopped, with the error if there was one. */
static int runTunnel(int clientFd, int targetFd) {
    direction up = {.from = clientFd, .to = targetFd, .buffer = malloc(READ_SIZE)};
    if (!up.buffer) return ENOMEM;
    direction down = opposite(up);

    pthread_t thread;
    int error = pthread_create(&thread, NULL, runDirection, &down);
    if (!error) {
        runDirection(&up);
        pthread_join(thread, NULL);
        error = up.error ? up.error : down.error;
        logClient("%d passed %lld bytes up and %lld down", clientFd, up.passed, down.passed);
    }
    free(up.buffer);
    return error;
}

/* Returns when the conversation is over, with the reason. */
static const char *forward(int clientFd) {
    socketAddress address;
    socklen_t size = makeAddress(&address, "127.0.0.1", options.target);
    int targetFd = socket(address.any.sa_family, SOCK_STREAM, 0);
    if (targetFd == -1) return strerror(errno);

    tuneSocket(targetFd);
    int error = connect(targetFd, &address.any, size) == -1 ? errno : runTunnel(clientFd, targetFd);
    close(targetFd);
    return error ? strerror(error) : "end of input";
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
    dropClient(fd, forward(fd));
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
    if (!options.target || options.target == options.port)
        die("--target must give the port of another server");
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    raiseDescriptorLimit();
    say("Proxy on %s, for port %d", describeLocalAddress(listener).both, options.target);
    for (;;) acceptClient(listener);
}
