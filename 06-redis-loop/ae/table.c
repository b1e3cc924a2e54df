#include "table.h"

#include <stdlib.h>

/* Each id retries with a stride of its own, so that two that meet do not go on meeting. */
static int indexFor(const aeTimerTable *table, unsigned long long id, int retries) {
    unsigned long long stride = id * 0x9e3779b97f4a7c15 >> 32 | 1;
    return (id + retries * stride) & (table->capacity - 1);
}

/* We choose the ids, so a new timer never has to retry: skip any id whose place is taken. */
long long aeTableAdd(aeTimerTable *table, aeTimeProc *proc, void *clientData,
                     aeEventFinalizerProc *finalizer) {
    long long id = table->nextId;
    while (table->tags[indexFor(table, id, 0)].state != AE_UNUSED) id++;
    table->tags[indexFor(table, id, 0)] = (aeTimerTag){AE_WAITING, finalizer != NULL, id};
    table->timers[indexFor(table, id, 0)] = (aeTimer){proc, finalizer, clientData, 0};
    table->count++;
    table->nextId = id + 1;
    return id;
}

int aeTableFind(const aeTimerTable *table, long long id) {
    for (int retries = 0; table->count > 0 && retries <= table->mostRetries; retries++) {
        int index = indexFor(table, id, retries);
        if (table->tags[index].id == id && table->tags[index].state != AE_UNUSED) return index;
    }
    return -1;
}

void aeTableRemove(aeTimerTable *table, int index) {
    table->tags[index].state = AE_UNUSED;
    table->count--;
}

static void moveInto(aeTimerTable *table, aeTimerTag tag, const aeTimer *timer) {
    int retries = 0;
    while (table->tags[indexFor(table, tag.id, retries)].state != AE_UNUSED) retries++;
    if (retries > table->mostRetries) table->mostRetries = retries;
    table->tags[indexFor(table, tag.id, retries)] = tag;
    table->timers[indexFor(table, tag.id, retries)] = *timer;
}

bool aeTableResize(aeTimerTable *table, int capacity) {
    aeTimerTable old = *table;
    aeTimer *timers = calloc(capacity, sizeof *timers);
    aeTimerTag *tags = calloc(capacity, sizeof *tags);
    bool fits = timers && tags;
    if (fits) *table = (aeTimerTable){timers, tags, capacity, old.count, 0, old.nextId};
    for (int i = 0; fits && i < old.capacity; i++)
        if (old.tags[i].state != AE_UNUSED) moveInto(table, old.tags[i], &old.timers[i]);
    free(fits ? old.timers : timers);
    free(fits ? old.tags : tags);
    return fits;
}
