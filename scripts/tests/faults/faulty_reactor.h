/* What faulty_reactor.c, which has the sockets, shares with faulty_redis.c. */
#ifndef FAULTY_REACTOR_H
#define FAULTY_REACTOR_H

#include "faulty_loop.h"

#include <stddef.h>

typedef struct Buffer {
    char *bytes; /* with a NUL after them */
    size_t length, capacity;
} Buffer;

typedef struct Client {
    Timer *idleTimer, *waitTimer;
    int fd, silentTurns;
    bool isRedis, hasNews, ended, inMulti;
    Buffer input, output, queued;
    int queuedCount;
    struct Key *awaited;
} Client;

extern Client *clients[MAX_FDS];
extern int fdLimit; /* above every client's descriptor */

void append(Buffer *buffer, const char *bytes, size_t length);
void consume(Buffer *buffer, size_t length);

void runRequests(Client *client);
void expireKeys(void);
void loadLog(void);
void flushLog(void);

#endif
