/* What a process holds and waits for, from Linux's /proc. Elsewhere nothing is found. */
#ifndef COMMON_INSPECT_H
#define COMMON_INSPECT_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct TcpSocket {
    char address[46];
    int port;
    unsigned long unacknowledged, unread; /* bytes */
    unsigned long inode;                  /* 0 for a connection that is not accepted yet */
} TcpSocket;

/* The connection between two ports, seen from the first. With `peerPort` 0, the listener. */
bool findSocket(int port, int peerPort, TcpSocket *found);
/* 0 if nothing listens there. */
unsigned long listenerInode(int port, bool ipv6);

/* A family is a process and its descendants. Returns the eldest member that listens on `port`, or
 * with `port` 0 on any. Returns 0 if none does. */
pid_t findListener(pid_t family, int port, TcpSocket *found);
bool familyIsAwake(pid_t family);
bool holdsSocket(pid_t pid);
/* A descriptor whose link starts with `prefix`, such as "pipe:", after `skipped` others. Or -1. */
int findDescriptor(pid_t pid, const char *prefix, int skipped);
/* What fcntl(F_GETFL) gives in that process, or UNKNOWN. */
long socketFlags(pid_t pid, unsigned long inode);

/* The call in which the first thread sleeps, as in "read() on descriptor 4", or "". */
const char *sleepingCall(pid_t pid);

#endif
