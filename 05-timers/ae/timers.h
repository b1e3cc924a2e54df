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

#endif
