/* Feeds input to the parser or the replayer in pieces, and boils the outcome down to something that
 * can be compared. The fuzzer uses these too. */
#ifndef DRIVERS_H
#define DRIVERS_H

#include "../../redis/replay.h"

#include <stdint.h>

/* The size of the first piece, and of each after it. */
typedef struct cuts {
    size_t first, later;
} cuts;

#define WHOLE ((cuts){SIZE_MAX, SIZE_MAX})

/* Returns, for example, "[GET][k];[PING];". It ends in "..." if a request is unfinished, and in
 * "error: " and the reason if one is wrong. */
buffer parseInPieces(slice input, inputSource source, cuts sizes);

typedef struct replayOutcome {
    long long offset, safeOffset;
    const char *damage;
    uint64_t digest; /* of all keys, values and deadlines */
} replayOutcome;

/* Leaves the keyspace empty. */
replayOutcome replayInPieces(slice log, cuts sizes);

#endif
