#include "address.h"
#include "log.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

socklen_t makeAddress(socketAddress *address, const char *host, int port) {
    memset(address, 0, sizeof *address);
    if (inet_pton(AF_INET, host, &address->v4.sin_addr) == 1) {
        address->v4.sin_family = AF_INET;
        address->v4.sin_port = htons(port); /* the network puts the high byte first */
        return sizeof address->v4;
    }
    if (inet_pton(AF_INET6, host, &address->v6.sin6_addr) == 1) {
        address->v6.sin6_family = AF_INET6;
        address->v6.sin6_port = htons(port);
        return sizeof address->v6;
    }
    die("--bind takes a numeric address such as 127.0.0.1 or ::1, not '%s'", host);
}

socklen_t makeUnixAddress(socketAddress *address, const char *path) {
    memset(address, 0, sizeof *address);
    if (!*path || strlen(path) >= sizeof address->local.sun_path)
        die("--unixsocket takes a path of 1 to %zu bytes", sizeof address->local.sun_path - 1);
    address->local.sun_family = AF_UNIX;
    memcpy(address->local.sun_path, path, strlen(path));
    return sizeof address->local;
}

addressText describeAddress(const socketAddress *address) {
    addressText text = {0};
    if (address->any.sa_family == AF_INET) {
        inet_ntop(AF_INET, &address->v4.sin_addr, text.host, sizeof text.host);
        text.port = ntohs(address->v4.sin_port);
        snprintf(text.both, sizeof text.both, "%s:%d", text.host, text.port);
    } else if (address->any.sa_family == AF_INET6) {
        inet_ntop(AF_INET6, &address->v6.sin6_addr, text.host, sizeof text.host);
        text.port = ntohs(address->v6.sin6_port);
        snprintf(text.both, sizeof text.both, "[%s]:%d", text.host, text.port);
    } else if (address->any.sa_family == AF_UNIX) {
        snprintf(text.both, sizeof text.both, "unix:%s", address->local.sun_path);
    }
    return text;
}

addressText describeLocalAddress(int fd) {
    socketAddress address = {0};
    socklen_t size = sizeof address;
    getsockname(fd, &address.any, &size);
    return describeAddress(&address);
}

addressText describePeerAddress(int fd) {
    socketAddress address = {0};
    socklen_t size = sizeof address;
    getpeername(fd, &address.any, &size);
    /* The client of a Unix socket has no name worth showing, so it goes by the listener's. */
    return address.any.sa_family == AF_UNIX ? describeLocalAddress(fd) : describeAddress(&address);
}
