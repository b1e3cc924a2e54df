/* Rebuilding the data from the append-only file. */
#ifndef REDIS_REPLAY_H
#define REDIS_REPLAY_H

#include "clients/client.h"

/* Starts as all zeroes. It is fed the log a piece at a time, and knows nothing of files. */
typedef struct replayer {
    client client; /* has no connection, so its replies go nowhere */
    request request;
    long long offset;     /* of the next command */
    long long safeOffset; /* the end of the last command that was not inside a transaction */
    const char *damage;   /* what is wrong at `offset`; NULL if nothing */
} replayer;

/* Returns what is wrong, or NULL. */
const char *replayCommand(client *c, const sliceArray *arguments);
void replayBytes(replayer *r, slice bytes);
/* Call it after the last piece. It may find damage too. */
void finishReplay(replayer *r);

/* Does all that for the log, if there is one, and cuts off a torn tail. Exits on damage. */
void loadAppendOnlyFile(aeEventLoop *loop);

#endif
