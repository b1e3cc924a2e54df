/* Loopback clients that cannot hang. Sockets are non-blocking, close-on-exec and TCP_NODELAY, and
 * writing to one never raises SIGPIPE.
 *
 * A receive that comes up short leaves the reason in errno: 0 for end of input, ETIMEDOUT, or the
 * socket's error. describeErrno() puts that in words. */
#ifndef COMMON_NET_H
#define COMMON_NET_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* A port that nothing uses. It lies below the ephemeral range, so no client takes it meanwhile. */
int freePort(void);
/* A blocking socket that refuses connections until it listens, or -1. Port 0 is any free one. */
int bindLoopback(int port);

/* Each returns a connected socket, or -1 with errno set. connectTo uses 127.0.0.1. `address` is
 * numeric, IPv4 or IPv6. A `receiveBuffer` other than 0 sets SO_RCVBUF: with a small one the
 * server meets a full socket sooner. */
int connectTo(int port);
int connectWith(const char *address, int port, int receiveBuffer);
int connectUnix(const char *path);
int localPort(int fd);

/* Closes with a reset instead of an orderly end. That also leaves no port in TIME_WAIT. */
void resetConnection(int fd);

/* Waits for POLLIN or POLLOUT. False, with errno ETIMEDOUT, if time runs out. */
bool waitForSocket(int fd, short events, double seconds);

/* One send that does not wait. Returns what send() does. */
ssize_t sendSome(int fd, const void *bytes, size_t length);
bool sendAll(int fd, const void *bytes, size_t length, double seconds);
bool sendText(int fd, const char *text); /* waits up to PATIENCE */

/* These return how many bytes arrived. */
size_t receiveSome(int fd, void *buffer, size_t capacity, double seconds);
size_t receiveExactly(int fd, void *buffer, size_t length, double seconds);
/* Up to and including '\n', never beyond it, and NUL-terminated. */
size_t receiveLine(int fd, char *line, size_t capacity, double seconds);
/* Afterwards errno is 0 if the input ended, and EMSGSIZE if the buffer filled first. */
size_t receiveUntilEof(int fd, void *buffer, size_t capacity, double seconds);

const char *describeErrno(int error);

/* Raises our own soft descriptor limit toward `wanted`, and returns the limit now in force. */
long raiseDescriptorLimit(long wanted);

#endif
