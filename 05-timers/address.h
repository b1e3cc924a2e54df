/* Socket addresses, to and from text. */
#ifndef ADDRESS_H
#define ADDRESS_H

#include <netinet/in.h>
#include <sys/socket.h>

/* The socket calls take a `struct sockaddr`, and learn from its family what it really is. */
typedef union socketAddress {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} socketAddress;

typedef struct addressText {
    char host[INET6_ADDRSTRLEN];
    int port;
    char both[INET6_ADDRSTRLEN + sizeof "[]:65535"];
} addressText;

/* Returns the address's size, which bind() wants. Exits if `host` is not an IP address. */
socklen_t makeAddress(socketAddress *address, const char *host, int port);
addressText describeAddress(const socketAddress *address);
addressText describeLocalAddress(int fd);

#endif
