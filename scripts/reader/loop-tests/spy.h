/* Stands between the loop and both its backend and its clock. Descriptors are real, but time is
 * not: a poll that finds nothing ready moves the clock on by its timeout, and returns at once. */
#ifndef SPY_H
#define SPY_H

#include <stdbool.h>

typedef struct Spy {
    /* For a test to set. */
    bool realTime; /* use ae/clock.c, and really sleep */
    long long nowNs;
    bool notePolls; /* have each poll show up in expectCalls */
    int nextError;  /* the next poll fails with this errno */

    /* For a test to read. */
    int polls;
    int timeoutMs;   /* of the last poll */
    int reported;    /* what the backend returned from it */
    long long steps; /* basic blocks run in ae/: a cost that a busy machine does not change */
} Spy;

extern _Thread_local Spy spy;

#endif
