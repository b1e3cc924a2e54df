/* What the loop asks of its timers. */
#ifndef AE_TIMERS_H
#define AE_TIMERS_H

#include "ae.h"

typedef struct aeTimer aeTimer;

typedef struct aeTimers {
    aeTimer *list; /* in no order */
    long long nextId;
} aeTimers;

/* How many milliseconds the loop may sleep, and for whose sake; -1 if there is no timer. */
int aeTimeUntilNextTimer(aeEventLoop *loop, long long *id);
/* Returns how many timers ran. */
int aeRunTimers(aeEventLoop *loop);
void aeFreeTimers(aeEventLoop *loop);

/* With the clock's reading, whoever reads the trace can put the deadlines in order. */
#define aeTraceTimer(loop, id, ms)                                                                 \
    aeTrace(loop, "    %s: timer %lld is set for %lld ms (clock: %lld ms)", __func__, id,          \
            (long long)(ms), aeNowNs() / AE_NS_PER_MS)

#endif
