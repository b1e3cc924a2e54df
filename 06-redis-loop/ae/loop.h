/* The inside of a loop. Programs include only ae.h. */
#ifndef AE_LOOP_H
#define AE_LOOP_H

#include "backend.h"
#include "timers.h"

#include <stdbool.h>

typedef struct aeFileEvent {
    int mask;  /* what the descriptor is watched for */
    int ready; /* the part of `mask` that has fired in this turn and not been handled yet */
    aeFileProc *readProc;
    aeFileProc *writeProc;
    void *clientData;
} aeFileEvent;

struct aeEventLoop {
    aeBackend *backend;
    int setSize;
    int capacity; /* of `files` and `fired`: the largest that setSize has been */
    int watchedCount;
    aeFileEvent *files; /* indexed by descriptor, since the kernel keeps those small and dense */
    aeFired *fired;     /* what the last poll reported */
    int firedCount;
    aeTimers timers;
    aeBeforeSleepProc *beforeSleep, *afterSleep;
    bool dontWait;
    bool stop;
    long long turn;
    aeTraceProc *traceProc;
};

#define aeTrace(loop, ...) ((loop)->traceProc ? (loop)->traceProc(__VA_ARGS__) : (void)0)

#endif
