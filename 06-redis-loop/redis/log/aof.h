/* The append-only file: every change, as the command that would make it again. */
#ifndef REDIS_AOF_H
#define REDIS_AOF_H

#include "../base/buffer.h"

typedef struct appendOnlyFile {
    int fd; /* -1 if there is no log, and then the functions below do nothing */
    buffer path;
    bool loading;   /* it is being read back */
    bool replaying; /* the command that is running has run before, at another time */
    long long fsyncs;
} appendOnlyFile;

extern appendOnlyFile aof;

/* The same commands go to a master's replicas, as the stream. */
typedef struct replicationStream {
    bool hasReplicas, isReplica;
    char id[41];         /* of the history that `offset` counts in, or "" if it has none yet */
    buffer unsent;       /* this turn's */
    long long offset;    /* how many bytes have been handed out or, on a replica, obeyed */
    long long lastWrite; /* the offset at which that ends. A PING or a GETACK may follow it */
    bool wantsAcks, hasNewAcks;
} replicationStream;

extern replicationStream stream;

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
