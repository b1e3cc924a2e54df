/* The same as pieces.h, for the replayer. */
#ifndef DRIVERS_H
#define DRIVERS_H

#include "pieces.h"

typedef struct replayOutcome {
    long long offset, safeOffset;
    const char *damage;
    uint64_t digest; /* of all keys, values and deadlines */
} replayOutcome;

/* Leaves the keyspace empty. */
replayOutcome replayInPieces(slice log, cuts sizes);

#endif
