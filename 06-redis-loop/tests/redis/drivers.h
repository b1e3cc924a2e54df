/* The same as pieces.h, for the replayer and for snapshots. */
#ifndef DRIVERS_H
#define DRIVERS_H

#include "pieces.h"

#include <stdio.h>

/* Of all keys, values and deadlines. */
uint64_t digestOfKeys(void);
/* What writeSnapshot or writeCommands would put in a file. */
buffer captureOutput(void (*write)(FILE *file));

typedef struct replayOutcome {
    long long offset, safeOffset;
    const char *damage;
    uint64_t digest;
} replayOutcome;

/* Leaves the keyspace empty. */
replayOutcome replayInPieces(slice log, cuts sizes);

#endif
