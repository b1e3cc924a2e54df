#include "net.h"
#include "capacity.h"
#include "log.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

void dieCannotListen(const socketAddress *address) {
    int error = errno;
    const char *cure = "`man 2 bind` lists the causes";
    if (error == EADDRNOTAVAIL || error == EAFNOSUPPORT)
        cure = "Give --bind an address of this machine, such as 127.0.0.1";
    if (error == EADDRINUSE) cure = "Stop the server that has it, or choose another with --port";
    if (error == EACCES) cure = "Choose a --port above 1023";
    if (error == EMFILE) cure = "Raise `ulimit -n`";
    die("cannot listen on %s: %s. %s", describeAddress(address).both, strerror(error), cure);
}

/* These concern one call or one connection, so the next accept() may well succeed. */
static bool isPassingError(int error) {
#ifdef ENONET
    if (error == ENONET) return true;
#endif
    return error == EINTR || error == ECONNABORTED || error == EPROTO || error == ENOPROTOOPT ||
           error == EOPNOTSUPP || error == ENETDOWN || error == ENETUNREACH || error == EHOSTDOWN ||
           error == EHOSTUNREACH;
}

/* When descriptors or memory have run out, Linux leaves the client in the queue, and the next
 * accept() fails just as fast. Retrying would take a whole core, and a pause holds up every
 * client, so it is the last resort: better to get that client out of the queue. */
void recoverFromFailedAccept(int listener, const char *refusal) {
    static int lastReported;
    int error = errno;
    if (wouldBlock() || isPassingError(error)) return;
    if ((error == EMFILE || error == ENFILE) && refuseWithSpare(listener, refusal)) return;
    if (error != lastReported) logWarning("cannot accept a client: %s", strerror(error));
    lastReported = error;
    poll(NULL, 0, 100);
}

void announceEcho(int listener) {
    addressText address = describeLocalAddress(listener); /* under --port 0 the kernel chose */
    trace("    announceEcho: fd %d listens on port %d", listener, address.port);
    say("Echo on %s. Try: nc %s %d", address.both, address.host, address.port);
}

/* A client works without either option, so a failure to set one is no reason to drop it. */
void tuneSocket(int fd) {
    int on = 1;
    /* Send a small reply now, instead of holding it until the last one is acknowledged. */
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    /* Find out in the end about a peer that lost power, and so never said goodbye. */
    setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &on, sizeof on);
}

bool setNonBlocking(int fd) {
    int flags = fcntl(fd, F_GETFL);
    return flags != -1 && fcntl(fd, F_SETFL, flags | O_NONBLOCK) != -1;
}

bool wouldBlock(void) {
    return errno == EAGAIN || errno == EWOULDBLOCK;
}

ssize_t readSome(int fd, char *buffer, size_t size) {
    for (;;) {
        ssize_t length = read(fd, buffer, size);
        if (length != -1 || errno != EINTR) return length;
    }
}

ssize_t writeSome(int fd, const char *bytes, size_t length) {
    for (;;) {
        ssize_t written = write(fd, bytes, length);
        if (written == -1 && errno == EINTR) continue;
        return written == -1 && wouldBlock() ? 0 : written;
    }
}
