/* What the loop asks of its timers. */
#ifndef AE_TIMERS_H
#define AE_TIMERS_H

#include "ae.h"
#include "heap.h"

#include <stdbool.h>

typedef struct aeTimer {
    aeTimeProc *proc;
    void *clientData;
    aeEventFinalizerProc *finalizer;
    long long id;
    bool inUse;   /* false in a free place of the table */
    bool running; /* its proc has been called, and has not returned yet */
    bool deleted;
} aeTimer;

/* The three arrays grow together, and never shrink. */
typedef struct aeTimers {
    aeTimer *table;    /* a timer's place is its id modulo `capacity` */
    aeTimer *finished; /* timers that have left the table, and wait for their finalizer */
    aeHeap heap;       /* a slot for each waiting timer, and the dead slots of some deleted ones */
    int capacity;      /* of `table` and of `finished`; the heap has twice as much */
    int count;         /* of timers in the table */
    int finishedCount;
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
