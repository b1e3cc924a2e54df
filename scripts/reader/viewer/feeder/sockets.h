/* Every TCP socket of this machine at one moment, and what the server does with its own. */
#ifndef SOCKETS_H
#define SOCKETS_H

#include "../../../common/inspect.h"

typedef struct sampledSocket {
    TcpSocket tcp;

    /* processes.c fills these in, for the server's sockets. */
    pid_t holder;
    int fd;
    unsigned watchedFor; /* epoll's events */
    const char *call;    /* in which a thread sleeps on this socket */
} sampledSocket;

extern sampledSocket *sockets; /* in the order of their inodes, and so roughly of their ages */
extern size_t socketCount;

/* Returns false if this system has no such list. */
bool readSockets(void);
/* Each returns NULL if there is none. */
sampledSocket *socketWithInode(unsigned long inode);
const sampledSocket *otherEndOf(const sampledSocket *end);

#endif
