/* Timers from creation to finalizer. A heap finds the next one due, and a table finds an id. */
#include "loop.h"

#include <limits.h>
#include <stdlib.h>

/* Over a century, yet far enough from LLONG_MAX that a deadline cannot overflow. */
#define LONGEST_DELAY_MS (LLONG_MAX / 2 / AE_NS_PER_MS)
#define SMALLEST_CAPACITY 16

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

static aeTimer *placeOf(const aeTimers *timers, long long id) {
    return &timers->table[id % timers->capacity];
}

static aeTimer *findTimer(const aeTimers *timers, long long id) {
    if (id < 0 || timers->count == 0) return NULL;
    aeTimer *timer = placeOf(timers, id); /* which may belong to another timer by now */
    return timer->inUse && timer->id == id ? timer : NULL;
}

/* Ids that differ modulo the capacity also differ modulo twice the capacity, so no two collide. */
static bool grow(aeTimers *timers) {
    int capacity = timers->capacity ? 2 * timers->capacity : SMALLEST_CAPACITY;
    aeHeapSlot *slots = realloc(timers->heap.slots, 2 * capacity * sizeof *slots);
    if (!slots) return false;
    timers->heap.slots = slots;
    aeTimer *finished = realloc(timers->finished, capacity * sizeof *finished);
    if (!finished) return false;
    timers->finished = finished;
    aeTimer *table = calloc(capacity, sizeof *table);
    if (!table) return false;
    for (int i = 0; i < timers->capacity; i++)
        if (timers->table[i].inUse) table[timers->table[i].id % capacity] = timers->table[i];
    free(timers->table);
    timers->table = table;
    timers->capacity = capacity;
    return true;
}

static void sweepDeadSlots(aeTimers *timers) {
    aeHeap *heap = &timers->heap;
    int kept = 0;
    for (int i = 0; i < heap->size; i++)
        if (findTimer(timers, heap->slots[i].id)) heap->slots[kept++] = heap->slots[i];
    heap->size = kept;
    aeHeapOrder(heap);
}

/* A sweep leaves the heap at most half full, so its cost is shared among many pushes. */
static void arm(aeTimers *timers, long long id, long long ms) {
    if (timers->heap.size == 2 * timers->capacity) sweepDeadSlots(timers);
    aeHeapPush(&timers->heap, deadlineAfter(ms), id);
}

long long aeCreateTimeEvent(aeEventLoop *loop, long long ms, aeTimeProc *proc, void *clientData,
                            aeEventFinalizerProc *finalizer) {
    aeTimers *timers = &loop->timers;
    if (timers->count + timers->finishedCount == timers->capacity / 5 * 4 && !grow(timers))
        return AE_ERR;
    /* We skip any id whose place is taken. A fifth of the places stay free, so few are skipped. */
    while (placeOf(timers, timers->nextId)->inUse) timers->nextId++;
    long long id = timers->nextId++;
    *placeOf(timers, id) = (aeTimer){proc, clientData, finalizer, id, .inUse = true};
    timers->count++;
    arm(timers, id, ms);
    aeTraceTimer(loop, id, ms);
    return id;
}

/* The finalizer waits, because whoever deleted the timer may still be using its clientData. */
static void finish(aeTimers *timers, aeTimer *timer) {
    if (timer->finalizer) timers->finished[timers->finishedCount++] = *timer;
    timer->inUse = false;
    timers->count--;
}

/* The heap is not touched. The timer's slot is now dead, and goes when it is next in the way. */
int aeDeleteTimeEvent(aeEventLoop *loop, long long id) {
    aeTimer *timer = findTimer(&loop->timers, id);
    if (!timer || timer->deleted) return AE_ERR;
    aeTrace(loop, "    aeDeleteTimeEvent: timer %lld", id);
    timer->deleted = true;
    if (!timer->running) finish(&loop->timers, timer); /* otherwise runTimer finishes it */
    return AE_OK;
}

/* The slot of the timer that is due first, or NULL. */
static const aeHeapSlot *firstSlot(aeTimers *timers) {
    aeHeap *heap = &timers->heap;
    while (heap->size > 0 && !findTimer(timers, heap->slots[0].id)) aeHeapPop(heap);
    return heap->size > 0 ? &heap->slots[0] : NULL;
}

int aeTimeUntilNextTimer(aeEventLoop *loop, long long *id) {
    if (loop->timers.finishedCount > 0) {
        *id = loop->timers.finished[0].id;
        return 0;
    }
    const aeHeapSlot *first = firstSlot(&loop->timers);
    if (!first) return -1;
    *id = first->id;
    return msUntil(first->deadline);
}

/* Out of the heap while it runs, a timer cannot be run again or freed by a nested turn. */
static void runTimer(aeEventLoop *loop, long long id) {
    aeTrace(loop, "  timer %lld is due", id);
    aeHeapPop(&loop->timers.heap);
    aeTimer *timer = placeOf(&loop->timers, id);
    timer->running = true;
    int ms = timer->proc(loop, id, timer->clientData);

    timer = placeOf(&loop->timers, id); /* the table may have grown meanwhile */
    timer->running = false;
    if (ms == AE_NOMORE || timer->deleted) {
        finish(&loop->timers, timer);
        return;
    }
    arm(&loop->timers, id, ms);
    aeTraceTimer(loop, id, ms);
}

static void freeDeletedTimers(aeEventLoop *loop) {
    while (loop->timers.finishedCount > 0) {
        aeTimer timer = loop->timers.finished[--loop->timers.finishedCount];
        timer.finalizer(loop, timer.clientData); /* last, because it may use the timers */
    }
}

int aeRunTimers(aeEventLoop *loop) {
    long long now = aeNowNs();
    /* A timer armed from here on waits for the next turn, or one of 0 ms could run for ever. */
    long long firstLateTicket = loop->timers.heap.nextTicket;
    int ran = 0;
    for (const aeHeapSlot *first; (first = firstSlot(&loop->timers)); ran++) {
        if (first->deadline > now || first->ticket >= firstLateTicket) break;
        runTimer(loop, first->id);
    }
    freeDeletedTimers(loop);
    return ran;
}

void aeFreeTimers(aeEventLoop *loop) {
    aeTimers *timers = &loop->timers;
    while (timers->count + timers->finishedCount > 0) { /* a finalizer may create another timer */
        for (int i = 0; i < timers->capacity; i++) aeDeleteTimeEvent(loop, timers->table[i].id);
        freeDeletedTimers(loop);
    }
    free(timers->heap.slots);
    free(timers->finished);
    free(timers->table);
}
