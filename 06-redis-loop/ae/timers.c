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

static bool isWaiting(const aeTimers *timers, long long id) {
    int index = aeTableFind(&timers->table, id);
    return index != -1 && timers->table.tags[index].state == AE_WAITING;
}

static void sweepDeadSlots(aeTimers *timers) {
    aeHeap *heap = &timers->heap;
    int kept = 0;
    for (int i = 0; i < heap->size; i++) {
        heap->slots[kept] = heap->slots[i];
        kept += isWaiting(timers, heap->slots[i].id);
    }
    heap->size = kept;
    aeHeapOrder(heap);
}

static bool grow(aeTimers *timers) {
    int capacity = timers->table.capacity ? 2 * timers->table.capacity : SMALLEST_CAPACITY;
    aeHeapSlot *slots = realloc(timers->heap.slots, 2 * capacity * sizeof *slots);
    if (slots) timers->heap.slots = slots;
    return slots && aeTableResize(&timers->table, capacity);
}

static void shrinkIfSparse(aeTimers *timers) {
    int capacity = timers->table.capacity;
    if (timers->table.count >= capacity / 8 || capacity == SMALLEST_CAPACITY) return;
    while (timers->table.count < capacity / 4 && capacity > SMALLEST_CAPACITY) capacity /= 2;
    sweepDeadSlots(timers);
    if (!aeTableResize(&timers->table, capacity)) return;
    aeHeapSlot *slots = realloc(timers->heap.slots, 2 * capacity * sizeof *slots);
    if (slots) timers->heap.slots = slots;
}

/* A sweep leaves the heap at most half full, so its cost is shared among many pushes. */
static void arm(aeTimers *timers, long long id, long long ms) {
    if (timers->heap.size == 2 * timers->table.capacity) sweepDeadSlots(timers);
    aeHeapPush(&timers->heap, deadlineAfter(ms), id);
}

long long aeCreateTimeEvent(aeEventLoop *loop, long long ms, aeTimeProc *proc, void *clientData,
                            aeEventFinalizerProc *finalizer) {
    aeTimers *timers = &loop->timers;
    if (timers->table.count == timers->table.capacity / 8 * 7 && !grow(timers)) return AE_ERR;
    long long id = aeTableAdd(&timers->table, proc, clientData, finalizer);
    arm(timers, id, ms);
    aeTraceTimer(loop, id, ms);
    return id;
}

/* The finalizer waits, because whoever deleted the timer may still be using its clientData. */
static void finish(aeTimers *timers, int index) {
    aeTimerTag *tag = &timers->table.tags[index];
    if (!tag->hasFinalizer) {
        aeTableRemove(&timers->table, index);
        return;
    }
    tag->state = AE_FINISHED;
    timers->table.timers[index].nextFinished = timers->firstFinished;
    timers->firstFinished = tag->id;
    timers->finishedCount++;
}

/* The heap is not touched. The timer's slot is now dead, and goes when it is next in the way. */
int aeDeleteTimeEvent(aeEventLoop *loop, long long id) {
    aeTimerTable *table = &loop->timers.table;
    int index = aeTableFind(table, id);
    if (index == -1 || table->tags[index].state == AE_FINISHED) return AE_ERR;
    aeTrace(loop, "    aeDeleteTimeEvent: timer %lld", id);
    if (table->tags[index].state == AE_RUNNING)
        table->tags[index].state = AE_FINISHED; /* runTimer does the rest */
    else
        finish(&loop->timers, index);
    return AE_OK;
}

/* The slot of the timer that is due first, or NULL. */
static const aeHeapSlot *firstSlot(aeTimers *timers) {
    aeHeap *heap = &timers->heap;
    for (int popped = 0; heap->size > 0 && !isWaiting(timers, heap->slots[0].id); popped++) {
        if (popped > heap->size / 128)
            sweepDeadSlots(timers); /* a great many have died together, and this is quicker */
        else
            aeHeapPop(heap);
    }
    return heap->size > 0 ? &heap->slots[0] : NULL;
}

int aeTimeUntilNextTimer(aeEventLoop *loop, long long *id) {
    if (loop->timers.finishedCount > 0) {
        *id = loop->timers.firstFinished;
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
    aeTimerTable *table = &loop->timers.table;
    aeHeapPop(&loop->timers.heap);
    int index = aeTableFind(table, id);
    table->tags[index].state = AE_RUNNING;
    int ms = table->timers[index].proc(loop, id, table->timers[index].clientData);

    index = aeTableFind(table, id); /* the table may have been resized meanwhile */
    if (ms == AE_NOMORE || table->tags[index].state == AE_FINISHED) {
        finish(&loop->timers, index);
        return;
    }
    table->tags[index].state = AE_WAITING;
    arm(&loop->timers, id, ms);
    aeTraceTimer(loop, id, ms);
}

static void freeDeletedTimers(aeEventLoop *loop) {
    aeTimers *timers = &loop->timers;
    while (timers->finishedCount > 0) {
        int index = aeTableFind(&timers->table, timers->firstFinished);
        aeTimer timer = timers->table.timers[index];
        timers->firstFinished = timer.nextFinished;
        timers->finishedCount--;
        aeTableRemove(&timers->table, index);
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
    shrinkIfSparse(&loop->timers);
    return ran;
}

void aeFreeTimers(aeEventLoop *loop) {
    aeTimers *timers = &loop->timers;
    while (timers->table.count > 0) { /* a finalizer may create another timer */
        for (int i = 0; i < timers->heap.size; i++)
            aeDeleteTimeEvent(loop, timers->heap.slots[i].id);
        freeDeletedTimers(loop);
    }
    free(timers->heap.slots);
    free(timers->table.timers);
    free(timers->table.tags);
}
