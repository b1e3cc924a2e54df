/* The append-only file: every change, as the command that would make it again. */
#ifndef REDIS_AOF_H
#define REDIS_AOF_H

#include "../base/buffer.h"

typedef struct appendOnlyFile {
    int fd; /* -1 if there is no log, and then the functions below do nothing */
    buffer path;
    bool loading; /* it is being replayed */
    long long fsyncs;
} appendOnlyFile;

extern appendOnlyFile aof;

/* Exits if the file cannot be had. */
void openAppendOnlyFile(void);
void closeAppendOnlyFile(void);

/* Only adds to a buffer. One flush a turn writes for all clients, and shares one fsync. */
void propagate(int argc, const slice *argv);
void flushAppendOnlyFile(void);
void fsyncEverySecond(void);

/* Whatever is propagated between these two is replayed whole or not at all. */
void beginLoggedTransaction(void);
void endLoggedTransaction(void);

#endif
