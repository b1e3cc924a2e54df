/* Timers in an unsorted list: adding one is instant, and everything else is a walk. */
#include "loop.h"

#include <limits.h>
#include <stdlib.h>

/* Over a century, yet far enough from LLONG_MAX that a deadline cannot overflow. */
#define LONGEST_DELAY_MS (LLONG_MAX / 2 / AE_NS_PER_MS)

struct aeTimer {
    long long id;
    long long deadline;
    bool deleted;
    aeTimeProc *proc;
    aeEventFinalizerProc *finalizer;
    void *clientData;
    aeTimer *next;
};

static long long deadlineAfter(long long ms) {
    if (ms < 0) ms = 0;
    if (ms > LONGEST_DELAY_MS) ms = LONGEST_DELAY_MS;
    return aeNowNs() + ms * AE_NS_PER_MS;
}

/* Rounds up. Rounded down, the last 0.9 ms would be a timeout of 0, and the loop would spin. */
static int msUntil(long long deadline) {
    long long ms = (deadline - aeNowNs() + AE_NS_PER_MS - 1) / AE_NS_PER_MS;
    if (ms < 0) return 0;
    return ms > INT_MAX ? INT_MAX : ms;
}

long long aeCreateTimeEvent(aeEventLoop *loop, long long ms, aeTimeProc *proc, void *clientData,
                            aeEventFinalizerProc *finalizer) {
    aeTimers *timers = &loop->timers;
    aeTimer *timer = malloc(sizeof *timer);
    if (!timer) return AE_ERR;
    *timer = (aeTimer){.proc = proc, .finalizer = finalizer, .clientData = clientData};
    timer->id = timers->nextId++;
    timer->deadline = deadlineAfter(ms);
    /* At the front, where a walk that is already under way will not meet it. */
    timer->next = timers->list;
    timers->list = timer;
    aeTraceTimer(loop, timer->id, ms);
    return timer->id;
}

/* Only marks the timer: the caller may be that very timer, or its neighbour in a walk. */
int aeDeleteTimeEvent(aeEventLoop *loop, long long id) {
    for (aeTimer *timer = loop->timers.list; timer; timer = timer->next) {
        if (timer->id != id || timer->deleted) continue;
        aeTrace(loop, "    aeDeleteTimeEvent: timer %lld", id);
        timer->deleted = true;
        timer->deadline = 0; /* so that its finalizer does not wait out a sleep */
        return AE_OK;
    }
    return AE_ERR;
}

int aeTimeUntilNextTimer(aeEventLoop *loop, long long *id) {
    const aeTimer *next = loop->timers.list;
    if (!next) return -1;
    for (const aeTimer *timer = next; timer; timer = timer->next)
        if (timer->deadline < next->deadline) next = timer;
    *id = next->id;
    return msUntil(next->deadline);
}

static void runTimer(aeEventLoop *loop, aeTimer *timer) {
    aeTrace(loop, "  timer %lld is due", timer->id);
    int ms = timer->proc(loop, timer->id, timer->clientData);
    if (ms == AE_NOMORE) timer->deleted = true;
    timer->deadline = timer->deleted ? 0 : deadlineAfter(ms);
    if (!timer->deleted) aeTraceTimer(loop, timer->id, ms);
}

static void freeDeletedTimers(aeEventLoop *loop) {
    aeTimer **link = &loop->timers.list;
    while (*link) {
        aeTimer *timer = *link;
        if (!timer->deleted) {
            link = &timer->next;
            continue;
        }
        *link = timer->next; /* first, because the finalizer may use the list */
        if (timer->finalizer) timer->finalizer(loop, timer->clientData);
        free(timer);
    }
}

int aeRunTimers(aeEventLoop *loop) {
    long long now = aeNowNs();
    int ran = 0;
    for (aeTimer *timer = loop->timers.list; timer; timer = timer->next) {
        if (timer->deleted || timer->deadline > now) continue;
        runTimer(loop, timer);
        ran++;
    }
    freeDeletedTimers(loop);
    return ran;
}

void aeFreeTimers(aeEventLoop *loop) {
    while (loop->timers.list) { /* a finalizer may create another timer */
        for (aeTimer *timer = loop->timers.list; timer; timer = timer->next) timer->deleted = true;
        freeDeletedTimers(loop);
    }
}
