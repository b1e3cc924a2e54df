/* What a process holds, from Linux's /proc. Elsewhere nothing is found. */
#ifndef COMMON_INSPECT_H
#define COMMON_INSPECT_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

enum { STATE_ESTABLISHED = 1, STATE_PEER_ENDED = 8, STATE_LISTENING = 10, MAX_FAMILY = 1024 };

typedef struct TcpSocket {
    char address[46]; /* only a listener's */
    int port, peerPort, state;
    unsigned long unacknowledged, unread; /* bytes. A listener's `unread` counts its accept queue */
    bool awaitsFirstAck;                  /* whether the former are on their way, not held back */
    unsigned long inode;                  /* 0 for a connection that is not accepted yet */
} TcpSocket;

/* Every TCP socket of this machine, listeners first. The table is NULL if there is none. */
FILE *openSocketTable(bool ipv6);
bool nextSocket(FILE *table, TcpSocket *found);

/* The connection between two ports, seen from the first. With `peerPort` 0, the listener. */
bool findSocket(int port, int peerPort, TcpSocket *found);
/* 0 if nothing listens there. */
unsigned long listenerInode(int port, bool ipv6);
/* The process that listens there, found as `ss -ltp` finds it. 0 if it is another user's. */
pid_t findPortOwner(int port, bool ipv6);

/* A family is a process and its descendants. Parents come before their children. */
int listFamily(pid_t eldest, pid_t members[MAX_FAMILY]);
/* Returns the eldest member that listens on `port`, or with `port` 0 on any. 0 if none does. */
pid_t findListener(pid_t family, int port, TcpSocket *found);
bool familyIsAwake(pid_t family);
bool holdsSocket(pid_t pid);
/* A descriptor whose link starts with `prefix`, such as "pipe:", after `skipped` others. Or -1. */
int findDescriptor(pid_t pid, const char *prefix, int skipped);
/* What fcntl(F_GETFL) gives in that process, or UNKNOWN. */
long socketFlags(pid_t pid, unsigned long inode);

#endif
