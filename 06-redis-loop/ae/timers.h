/* What the loop asks of its timers. */
#ifndef AE_TIMERS_H
#define AE_TIMERS_H

#include "heap.h"
#include "table.h"

typedef struct aeTimers {
    aeTimerTable table;
    /* A slot for each timer that is waiting, and dead slots for some that were when they were
     * deleted. It has twice the room of the table. */
    aeHeap heap;
    int finishedCount;       /* of those that wait for their finalizer */
    long long firstFinished; /* the id of one, which has the id of the next */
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
