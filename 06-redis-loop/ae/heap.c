#include "heap.h"

static bool goesBefore(aeHeapSlot a, aeHeapSlot b) {
    if (a.deadline != b.deadline) return a.deadline < b.deadline;
    return a.timer->ticket < b.timer->ticket;
}

/* A timer always knows where it is, so that removing it needs no search. */
static void place(aeHeap *heap, int index, aeHeapSlot slot) {
    heap->slots[index] = slot;
    slot.timer->heapIndex = index;
}

/* Both sifts move a hole through the heap until `slot` would fit it, and return where it is. */
static int siftUp(aeHeap *heap, int hole, aeHeapSlot slot) {
    while (hole > 0) {
        int parent = (hole - 1) / 2;
        if (!goesBefore(slot, heap->slots[parent])) break;
        place(heap, hole, heap->slots[parent]);
        hole = parent;
    }
    return hole;
}

static int siftDown(aeHeap *heap, int hole, aeHeapSlot slot) {
    while (2 * hole + 1 < heap->size) {
        int child = 2 * hole + 1;
        if (child + 1 < heap->size && goesBefore(heap->slots[child + 1], heap->slots[child]))
            child++;
        if (!goesBefore(heap->slots[child], slot)) break;
        place(heap, hole, heap->slots[child]);
        hole = child;
    }
    return hole;
}

void aeHeapPush(aeHeap *heap, aeTimer *timer, long long deadline) {
    timer->ticket = heap->nextTicket++;
    aeHeapSlot slot = {deadline, timer};
    place(heap, siftUp(heap, heap->size++, slot), slot);
}

/* The last slot fills the hole. It comes from another branch, so it may belong higher or lower. */
void aeHeapRemove(aeHeap *heap, aeTimer *timer) {
    aeHeapSlot last = heap->slots[--heap->size];
    if (last.timer != timer) {
        int hole = siftUp(heap, timer->heapIndex, last);
        if (hole == timer->heapIndex) hole = siftDown(heap, hole, last);
        place(heap, hole, last);
    }
    timer->heapIndex = AE_NOT_IN_HEAP;
}
