/* The chores that go with sockets. */
#ifndef NET_H
#define NET_H

#include "address.h"

#include <stdbool.h>
#include <sys/uio.h>

/* These two explain or act on the error in errno. */
_Noreturn void dieCannotListen(const socketAddress *address, const char *portFlag);
void recoverFromFailedAccept(int listener, const char *refusal);

void tuneSocket(int fd);
bool setNonBlocking(int fd);

/* After a call on a non-blocking descriptor has failed: was it only that it would have waited? */
bool wouldBlock(void);

/* Returns how many bytes arrived, 0 at the end of input, or -1. */
ssize_t readSome(int fd, char *buffer, size_t size);

/* Returns how many bytes the socket had room for, which may be none, or -1. */
ssize_t writeSome(int fd, const struct iovec *pieces, int count);

#endif
