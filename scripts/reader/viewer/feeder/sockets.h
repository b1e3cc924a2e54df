/* Every TCP socket of this machine, as Linux lists them in /proc/net. */
#ifndef SOCKETS_H
#define SOCKETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

enum { STATE_ESTABLISHED = 1, STATE_PEER_ENDED = 8, STATE_LISTENING = 10 };

typedef struct tcpSocket {
    unsigned long inode; /* 0 until a process has accepted it */
    uint32_t address[4];
    bool isIpv6;
    unsigned port, peer, state;
    unsigned long unread, unsent; /* a listener's `unread` is the length of its accept queue */

    /* processes.c fills these in, for the server's sockets. */
    pid_t holder;
    int fd;
    unsigned watchedFor; /* epoll's events */
    const char *call;    /* in which a thread sleeps on this socket */
} tcpSocket;

extern tcpSocket *sockets; /* in the order of their inodes, and so roughly of their ages */
extern size_t socketCount;

/* Returns false if this system has no such list. */
bool readSockets(void);
/* Each returns NULL if there is none. */
tcpSocket *socketWithInode(unsigned long inode);
const tcpSocket *otherEndOf(const tcpSocket *end);

#endif
