#include "ae.h"
#include "library.h"

#include <stdlib.h>

static aeEventLoop *theLoop;
static long long ids[MAX_TIMERS];

static void onReadable(aeEventLoop *loop, int fd, void *clientData, int mask) {
    (void)loop, (void)fd, (void)clientData, (void)mask;
    abort();
}

static int onTimer(aeEventLoop *loop, long long id, void *clientData) {
    (void)loop, (void)id, (void)clientData;
    abort();
}

void createLoop(int silentFd) {
    theLoop = aeCreateEventLoop(silentFd + 1);
    if (!theLoop || aeCreateFileEvent(theLoop, silentFd, AE_READABLE, onReadable, NULL) == AE_ERR)
        abort();
}

void armTimer(int number, int milliseconds) {
    ids[number] = aeCreateTimeEvent(theLoop, milliseconds, onTimer, NULL, NULL);
    if (ids[number] == AE_ERR) abort();
}

void cancelTimer(int number) {
    if (aeDeleteTimeEvent(theLoop, ids[number]) == AE_ERR) abort();
}

void turnWithoutWaiting(void) {
    if (aeProcessEvents(theLoop, AE_ALL_EVENTS | AE_DONT_WAIT) != 0) abort();
}
