/* Deadlines in order: a binary heap, where each slot is due no later than its children. */
#ifndef AE_HEAP_H
#define AE_HEAP_H

typedef struct aeHeapSlot {
    long long deadline;
    long long ticket; /* counts up with each push; of two equal deadlines, the lower goes first */
    long long id;
} aeHeapSlot;

typedef struct aeHeap {
    aeHeapSlot *slots; /* slots[0] is due first; the children of i are 2i + 1 and 2i + 2 */
    int size;
    long long nextTicket;
} aeHeap;

/* The caller sees to it that `slots` has room. */
void aeHeapPush(aeHeap *heap, long long deadline, long long id);
/* Removes slots[0]. */
void aeHeapPop(aeHeap *heap);
/* Makes a heap of slots that are in any order. */
void aeHeapOrder(aeHeap *heap);

#endif
