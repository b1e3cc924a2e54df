#include "listener.h"
#include "log.h"
#include "net.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#define ACCEPTS_PER_TURN 100

static int listeners[2 * MAX_BINDS + 1]; /* two ports at each address, and a Unix socket */
static int listenerCount;
static const char *unixPath;

/* Bounded, so that a crowd at the door cannot starve the clients already inside. */
static void acceptClients(aeEventLoop *loop, int listener, void *clientData, int mask) {
    AE_NOTUSED(mask);
    const protocol *protocol = clientData;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        int fd = accept(listener, NULL, NULL);
        if (fd == -1) {
            recoverFromFailedAccept(listener, protocol->refusal);
            return;
        }
        trace("    acceptClients: fd %d", fd);
        connOpen(loop, fd, protocol);
    }
}

/* Returns the listener, or -1. */
static int listenOn(aeEventLoop *loop, const socketAddress *address, socklen_t size,
                    const protocol *protocol) {
    int fd = socket(address->any.sa_family, SOCK_STREAM, 0);
    if (fd == -1) return -1;

    /* Without this, a restart fails for as long as the last run's connections linger. */
    int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    /* Without this, :: takes the IPv4 port as well, and a second --bind finds it in use. */
    if (address->any.sa_family == AF_INET6 && options.bind.count > 1)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on);

    if (bind(fd, &address->any, size) == -1 || listen(fd, SOMAXCONN) == -1 || !setNonBlocking(fd) ||
        aeCreateFileEvent(loop, fd, AE_READABLE, acceptClients, (void *)protocol) == AE_ERR)
        return -1;
    listeners[listenerCount++] = fd;
    return fd;
}

int listenOnPort(aeEventLoop *loop, int port, const char *portFlag, const protocol *protocol) {
    for (int i = 0; i < options.bind.count; i++) {
        socketAddress address;
        socklen_t size = makeAddress(&address, options.bind.hosts[i], port);
        int fd = listenOn(loop, &address, size, protocol);
        if (fd == -1) dieCannotListen(&address, portFlag);
        port = describeLocalAddress(fd).port;
        trace("    listenOnPort: fd %d listens on port %d", fd, port);
    }
    return port;
}

/* A server that was killed leaves its socket file behind. Any other file is not ours to remove. */
static bool isAbandonedSocket(const socketAddress *address, socklen_t size) {
    struct stat file;
    if (lstat(address->local.sun_path, &file) == -1 || !S_ISSOCK(file.st_mode)) return false;
    int probe = socket(AF_UNIX, SOCK_STREAM, 0);
    if (probe == -1) return false;
    bool refused =
        setNonBlocking(probe) && connect(probe, &address->any, size) == -1 && errno == ECONNREFUSED;
    close(probe);
    return refused;
}

void listenOnPath(aeEventLoop *loop, const char *path, const protocol *protocol) {
    socketAddress address;
    socklen_t size = makeUnixAddress(&address, path);
    if (isAbandonedSocket(&address, size)) unlink(path);
    if (listenOn(loop, &address, size, protocol) == -1) dieCannotListen(&address, "--unixsocket");
    unixPath = path;
}

void closeListeners(aeEventLoop *loop) {
    while (listenerCount > 0) {
        int fd = listeners[--listenerCount];
        aeDeleteFileEvent(loop, fd, AE_READABLE);
        close(fd);
    }
    if (unixPath) unlink(unixPath);
}
