/* An echo server that serves one client at a time. */
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#define READ_SIZE (16 * 1024)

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

/* Returns when the conversation is over, with the reason. */
static const char *echo(int fd) {
    char buffer[READ_SIZE];
    for (;;) {
        ssize_t length = read(fd, buffer, sizeof buffer);
        if (length == 0) return "end of input";
        if (length == -1 && errno == EINTR) continue;
        if (length == -1 || !writeAll(fd, buffer, length)) return strerror(errno);
    }
}

static void serveClient(int fd, const socketAddress *peer) {
    tuneSocket(fd);
    logClient("%d connected from %s", fd, describeAddress(peer).both);
    const char *reason = echo(fd);
    logClient("%d left: %s", fd, reason);
    close(fd);
}

static void acceptClient(int listener) {
    socketAddress peer;
    socklen_t size = sizeof peer;
    int fd = accept(listener, &peer.any, &size);
    if (fd == -1)
        recoverFromFailedAccept();
    else
        serveClient(fd, &peer);
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    say("Stage 01: blocking calls, one client at a time");
    announceEcho(listener);
    for (;;) acceptClient(listener);
}
