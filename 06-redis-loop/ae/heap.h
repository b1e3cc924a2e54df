/* Timers in order of deadline: a binary heap, where each slot is due no later than its children. */
#ifndef AE_HEAP_H
#define AE_HEAP_H

#include "ae.h"

#include <stdbool.h>

#define AE_NOT_IN_HEAP (-1)

typedef struct aeTimer {
    long long id;
    long long ticket; /* counts up with each push; of two equal deadlines, the lower goes first */
    int heapIndex;
    bool deleted;
    aeTimeProc *proc;
    aeEventFinalizerProc *finalizer;
    void *clientData;
    struct aeTimer *nextFinished;
} aeTimer;

/* The deadline is here, not in the timer, so that comparing two does not chase two pointers. */
typedef struct aeHeapSlot {
    long long deadline;
    aeTimer *timer;
} aeHeapSlot;

typedef struct aeHeap {
    aeHeapSlot *slots; /* slots[0] is due first; the children of i are 2i + 1 and 2i + 2 */
    int size;
    long long nextTicket;
} aeHeap;

/* The caller sees to it that `slots` has room. */
void aeHeapPush(aeHeap *heap, aeTimer *timer, long long deadline);
void aeHeapRemove(aeHeap *heap, aeTimer *timer);

#endif
