/* Socket addresses, to and from text. */
#ifndef ADDRESS_H
#define ADDRESS_H

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

/* The socket calls take a `struct sockaddr`, and learn from its family what it really is. */
typedef union socketAddress {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
    struct sockaddr_un local;
} socketAddress;

typedef struct addressText {
    char host[INET6_ADDRSTRLEN];
    int port;
    char both[sizeof "unix:" + sizeof(struct sockaddr_un)];
} addressText;

/* Returns the address's size, which bind() wants. Exits if `host` is not an IP address. */
socklen_t makeAddress(socketAddress *address, const char *host, int port);
socklen_t makeUnixAddress(socketAddress *address, const char *path);
addressText describeAddress(const socketAddress *address);
addressText describeLocalAddress(int fd);
addressText describePeerAddress(int fd);

#endif
