/* The time as commands see it: read at a few points, so that it cannot move under a command. */
#ifndef REDIS_CLOCK_H
#define REDIS_CLOCK_H

#include "../../ae/ae.h"

#include <stdbool.h>

/* How long a job that can be put down may keep the other clients waiting. */
#define TIME_SLICE_NS AE_NS_PER_MS

typedef struct cachedClock {
    long long ns;     /* monotonic, for durations */
    long long unixMs; /* the date, for deadlines, which must outlive the process */
    long long unixOffsetNs;
    bool dateFrozen; /* while a transaction runs */
    long long startedNs, asleepNs, turns;
} cachedClock;

extern cachedClock now;

void startClock(void);
/* Brings `now` up to date, and returns now.ns. */
long long readClock(void);

void noteFallingAsleep(void);
void noteWakingUp(void);

#endif
