#include "net.h"

#include "clock.h"
#include "errors.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0 /* older macOS has SO_NOSIGPIPE instead */
#endif

enum { FIRST_PORT = 10000, PORT_COUNT = 22000 };

int bindLoopback(int port) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    if (fd < 0 || bind(fd, (struct sockaddr *)&address, sizeof address) == 0) return fd;
    close(fd);
    return -1;
}

int freePort(void) {
    static unsigned calls;
    /* Scattered by process id, so that tools running side by side look in different places. */
    for (int tries = 0; tries < PORT_COUNT; tries++) {
        int port = FIRST_PORT + ((unsigned)getpid() * 7919U + calls++) % PORT_COUNT;
        int fd = bindLoopback(port);
        if (fd != -1 && close(fd) == 0) return port;
    }
    return -1;
}

static void setOption(int fd, int level, int name, int value) {
    setsockopt(fd, level, name, &value, sizeof value);
}

static int finishConnecting(int fd) {
    if (!waitForSocket(fd, POLLOUT, PATIENCE)) return ETIMEDOUT;
    int error = 0;
    socklen_t size = sizeof error;
    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size);
    return error;
}

static int connectAddress(int family, const void *address, socklen_t size, int receiveBuffer) {
    int fd = socket(family, SOCK_STREAM, 0);
    if (fd < 0) return -1;
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    fcntl(fd, F_SETFL, O_NONBLOCK);
    if (family != AF_UNIX) setOption(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    if (receiveBuffer) {
        setOption(fd, SOL_SOCKET, SO_RCVBUF, receiveBuffer);
        /* Linux sizes the server's send buffer by the segment: megabytes, at loopback's 64 KiB. */
        if (receiveBuffer < 65536) setOption(fd, IPPROTO_TCP, TCP_MAXSEG, 1400);
    }
#ifdef SO_NOSIGPIPE
    setOption(fd, SOL_SOCKET, SO_NOSIGPIPE, 1);
#endif
    int error = connect(fd, address, size) == 0 ? 0 : errno;
    if (error == EINPROGRESS) error = finishConnecting(fd);
    if (error == 0) return fd;
    close(fd);
    errno = error;
    return -1;
}

int connectWith(const char *address, int port, int receiveBuffer) {
    struct sockaddr_in v4 = {.sin_family = AF_INET, .sin_port = htons(port)};
    struct sockaddr_in6 v6 = {.sin6_family = AF_INET6, .sin6_port = htons(port)};
    if (inet_pton(AF_INET, address, &v4.sin_addr) == 1)
        return connectAddress(AF_INET, &v4, sizeof v4, receiveBuffer);
    if (inet_pton(AF_INET6, address, &v6.sin6_addr) == 1)
        return connectAddress(AF_INET6, &v6, sizeof v6, receiveBuffer);
    errno = EINVAL;
    return -1;
}

int connectTo(int port) {
    return connectWith("127.0.0.1", port, 0);
}

int connectUnix(const char *path) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    return connectAddress(AF_UNIX, &address, sizeof address, 0);
}

int localPort(int fd) {
    struct sockaddr_in6 self = {0}; /* the port is at the same place in either family */
    getsockname(fd, (struct sockaddr *)&self, &(socklen_t){sizeof self});
    return ntohs(self.sin6_port);
}

void resetConnection(int fd) {
    struct linger noLinger = {.l_onoff = 1, .l_linger = 0};
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &noLinger, sizeof noLinger);
    close(fd);
}

bool waitForSocket(int fd, short events, double seconds) {
    double deadline = nowSeconds() + seconds;
    struct pollfd watch = {.fd = fd, .events = events};
    do {
        if (poll(&watch, 1, seconds > 0 ? (int)(seconds * 1000) + 1 : 0) > 0) return true;
        seconds = deadline - nowSeconds();
    } while (seconds > 0);
    errno = ETIMEDOUT;
    return false;
}

static bool shouldRetry(int fd, short events, double deadline) {
    if (errno != EAGAIN && errno != EINTR) return false;
    return waitForSocket(fd, events, deadline - nowSeconds());
}

ssize_t sendSome(int fd, const void *bytes, size_t length) {
    return send(fd, bytes, length, MSG_NOSIGNAL);
}

bool sendAll(int fd, const void *bytes, size_t length, double seconds) {
    double deadline = nowSeconds() + seconds;
    for (size_t sent = 0; sent < length;) {
        ssize_t count = sendSome(fd, (const char *)bytes + sent, length - sent);
        if (count < 0 && !shouldRetry(fd, POLLOUT, deadline)) return false;
        if (count > 0) sent += count;
    }
    return true;
}

bool sendText(int fd, const char *text) {
    return sendAll(fd, text, strlen(text), PATIENCE);
}

size_t receiveSome(int fd, void *buffer, size_t capacity, double seconds) {
    double deadline = nowSeconds() + seconds;
    for (;;) {
        ssize_t count = recv(fd, buffer, capacity, 0);
        if (count == 0) errno = 0;
        if (count >= 0) return count;
        if (!shouldRetry(fd, POLLIN, deadline)) return 0;
    }
}

size_t receiveExactly(int fd, void *buffer, size_t length, double seconds) {
    double deadline = nowSeconds() + seconds;
    size_t have = 0;
    while (have < length) {
        size_t count =
            receiveSome(fd, (char *)buffer + have, length - have, deadline - nowSeconds());
        if (count == 0) break;
        have += count;
    }
    return have;
}

size_t receiveLine(int fd, char *line, size_t capacity, double seconds) {
    double deadline = nowSeconds() + seconds;
    size_t have = 0;
    while (have + 1 < capacity && receiveSome(fd, line + have, 1, deadline - nowSeconds()))
        if (line[have++] == '\n') break;
    line[have] = '\0';
    return have;
}

size_t receiveUntilEof(int fd, void *buffer, size_t capacity, double seconds) {
    size_t have = receiveExactly(fd, buffer, capacity, seconds);
    if (have == capacity) errno = EMSGSIZE;
    return have;
}

const char *describeErrno(int error) {
    if (error == 0) return "the server closed the connection";
    if (error == ETIMEDOUT) return "the wait timed out";
    if (error == ECONNRESET || error == EPIPE) return "the server reset the connection";
    return errnoName(error);
}

long raiseDescriptorLimit(long wanted) {
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    rlim_t current = limit.rlim_cur;
    rlim_t next = (rlim_t)wanted < limit.rlim_max ? (rlim_t)wanted : limit.rlim_max;
    /* macOS refuses some values that are under the hard limit, so step down. */
    for (; next > current; next -= next / 16 + 1) {
        limit.rlim_cur = next;
        if (setrlimit(RLIMIT_NOFILE, &limit) == 0) return (long)next;
    }
    return current > 1 << 30 ? 1 << 30 : (long)current;
}
