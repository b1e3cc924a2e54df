/* Timers from creation to finalizer. A heap finds the next one due, and a table finds an id. */
#include "loop.h"

#include <limits.h>
#include <stdlib.h>

/* Over a century, yet far enough from LLONG_MAX that a deadline cannot overflow. */
#define LONGEST_DELAY_MS (LLONG_MAX / 2 / AE_NS_PER_MS)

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

static aeTimer **slotFor(const aeTimers *timers, long long id) {
    return &timers->byId[id & (timers->capacity - 1)];
}

/* Ids that had different slots still do in a table twice the size. */
static bool grow(aeTimers *timers) {
    int capacity = timers->capacity ? 2 * timers->capacity : 16;
    aeHeapSlot *slots = realloc(timers->heap.slots, capacity * sizeof *slots);
    if (!slots) return false;
    timers->heap.slots = slots;

    aeTimer **byId = calloc(capacity, sizeof *byId);
    if (!byId) return false;
    for (int i = 0; i < timers->capacity; i++)
        if (timers->byId[i]) byId[timers->byId[i]->id & (capacity - 1)] = timers->byId[i];
    free(timers->byId);
    timers->byId = byId;
    timers->capacity = capacity;
    return true;
}

long long aeCreateTimeEvent(aeEventLoop *loop, long long ms, aeTimeProc *proc, void *clientData,
                            aeEventFinalizerProc *finalizer) {
    aeTimers *timers = &loop->timers;
    if (timers->liveCount == timers->capacity / 2 && !grow(timers)) return AE_ERR;
    aeTimer *timer = malloc(sizeof *timer);
    if (!timer) return AE_ERR;
    *timer = (aeTimer){.proc = proc, .finalizer = finalizer, .clientData = clientData};

    /* We choose the ids, so the table needs no way to handle collisions: skip any that would. */
    while (*slotFor(timers, timers->nextId)) timers->nextId++;
    timer->id = timers->nextId++;
    *slotFor(timers, timer->id) = timer;
    timers->liveCount++;
    aeHeapPush(&timers->heap, timer, deadlineAfter(ms));
    return timer->id;
}

/* The finalizer waits, because whoever deleted the timer may still be using its clientData. */
static void finish(aeTimers *timers, aeTimer *timer) {
    if (!timer->finalizer) {
        free(timer);
        return;
    }
    timer->nextFinished = timers->finished;
    timers->finished = timer;
}

int aeDeleteTimeEvent(aeEventLoop *loop, long long id) {
    aeTimers *timers = &loop->timers;
    aeTimer *timer = timers->liveCount ? *slotFor(timers, id) : NULL;
    if (!timer || timer->id != id) return AE_ERR;
    *slotFor(timers, id) = NULL;
    timers->liveCount--;
    timer->deleted = true;
    if (timer->heapIndex == AE_NOT_IN_HEAP) return AE_OK; /* running: runTimer will finish it */
    aeHeapRemove(&timers->heap, timer);
    finish(timers, timer);
    return AE_OK;
}

int aeTimeUntilNextTimer(aeEventLoop *loop, long long *id) {
    const aeTimers *timers = &loop->timers;
    if (timers->finished) {
        *id = timers->finished->id;
        return 0;
    }
    if (timers->heap.size == 0) return -1;
    *id = timers->heap.slots[0].timer->id;
    return msUntil(timers->heap.slots[0].deadline);
}

/* Out of the heap while it runs, a timer cannot be run again or freed by a nested turn. */
static void runTimer(aeEventLoop *loop, aeTimer *timer) {
    aeTrace(loop, "  timer %lld is due", timer->id);
    aeHeapRemove(&loop->timers.heap, timer);
    int ms = timer->proc(loop, timer->id, timer->clientData);
    if (ms == AE_NOMORE) aeDeleteTimeEvent(loop, timer->id);
    if (timer->deleted)
        finish(&loop->timers, timer);
    else
        aeHeapPush(&loop->timers.heap, timer, deadlineAfter(ms));
}

static void freeDeletedTimers(aeEventLoop *loop) {
    while (loop->timers.finished) {
        aeTimer *timer = loop->timers.finished;
        loop->timers.finished = timer->nextFinished; /* first: the finalizer may use the list */
        timer->finalizer(loop, timer->clientData);
        free(timer);
    }
}

int aeRunTimers(aeEventLoop *loop) {
    const aeHeap *heap = &loop->timers.heap;
    long long now = aeNowNs();
    /* A timer armed from here on waits for the next turn, or one of 0 ms could run for ever. */
    long long firstLateTicket = heap->nextTicket;
    int ran = 0;
    while (heap->size > 0 && heap->slots[0].deadline <= now &&
           heap->slots[0].timer->ticket < firstLateTicket) {
        runTimer(loop, heap->slots[0].timer);
        ran++;
    }
    freeDeletedTimers(loop);
    return ran;
}

void aeFreeTimers(aeEventLoop *loop) {
    aeTimers *timers = &loop->timers;
    while (timers->heap.size > 0 || timers->finished) { /* a finalizer may create another timer */
        if (timers->heap.size > 0) aeDeleteTimeEvent(loop, timers->heap.slots[0].timer->id);
        freeDeletedTimers(loop);
    }
    free(timers->heap.slots);
    free(timers->byId);
}
