#include "heap.h"

#include <stdbool.h>

static bool goesBefore(const aeHeapSlot *a, const aeHeapSlot *b) {
    return a->deadline != b->deadline ? a->deadline < b->deadline : a->ticket < b->ticket;
}

/* A hole opens at the end, and rises until the slot would fit it. */
void aeHeapPush(aeHeap *heap, long long deadline, long long id) {
    aeHeapSlot slot = {deadline, heap->nextTicket++, id};
    int hole = heap->size++;
    while (hole > 0) {
        int parent = (hole - 1) / 2;
        if (!goesBefore(&slot, &heap->slots[parent])) break;
        heap->slots[hole] = heap->slots[parent];
        hole = parent;
    }
    heap->slots[hole] = slot;
}

/* The hole sinks until the slot would fit it. */
static void siftDown(aeHeap *heap, int hole, aeHeapSlot slot) {
    while (2 * hole + 1 < heap->size) {
        int child = 2 * hole + 1;
        if (child + 1 < heap->size)
            child += goesBefore(&heap->slots[child + 1], &heap->slots[child]);
        if (!goesBefore(&heap->slots[child], &slot)) break;
        heap->slots[hole] = heap->slots[child];
        hole = child;
    }
    heap->slots[hole] = slot;
}

void aeHeapPop(aeHeap *heap) {
    heap->size--;
    siftDown(heap, 0, heap->slots[heap->size]);
}

/* From the bottom up. Most slots are near the bottom and have little way to go, so this is O(n). */
void aeHeapOrder(aeHeap *heap) {
    for (int i = heap->size / 2 - 1; i >= 0; i--) siftDown(heap, i, heap->slots[i]);
}
