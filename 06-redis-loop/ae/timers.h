/* What the loop asks of its timers. */
#ifndef AE_TIMERS_H
#define AE_TIMERS_H

#include "heap.h"

typedef struct aeTimers {
    aeHeap heap;    /* the timers that are waiting; a running one is not among them */
    aeTimer **byId; /* every live timer, at its id modulo `capacity` */
    int capacity;   /* of both: a power of two, and at least twice `liveCount` */
    int liveCount;
    aeTimer *finished; /* those that wait for their finalizer */
    long long nextId;
} aeTimers;

/* How many milliseconds the loop may sleep, and for whose sake; -1 if there is no timer. */
int aeTimeUntilNextTimer(aeEventLoop *loop, long long *id);
/* Returns how many timers ran. */
int aeRunTimers(aeEventLoop *loop);
void aeFreeTimers(aeEventLoop *loop);

#endif
