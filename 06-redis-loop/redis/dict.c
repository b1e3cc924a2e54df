#include "dict.h"
#include "hash.h"
#include "memory.h"

#include <stdlib.h>

#define SMALLEST_SIZE 16
/* Enough that one resize ends before the next is due, even if the cron never gets to help. */
#define STEPS_PER_CHANGE 4

/* During a resize a key still has just one home: its old bucket, until that has been moved. */
static dictEntry **bucketFor(const dict *d, uint64_t hash) {
    size_t oldIndex = hash & (d->oldSize - 1);
    if (d->oldBuckets && oldIndex >= d->moved) return &d->oldBuckets[oldIndex];
    return &d->buckets[hash & (d->size - 1)];
}

static void linkEntry(dict *d, dictEntry *entry) {
    dictEntry **bucket = bucketFor(d, entry->hash);
    entry->next = *bucket;
    *bucket = entry;
}

static void startResize(dict *d, size_t size) {
    d->oldBuckets = d->buckets;
    d->oldSize = d->size;
    d->moved = 0;
    d->buckets = allocateZeroed(size * sizeof *d->buckets);
    d->size = size;
}

static void moveOneBucket(dict *d) {
    for (dictEntry *entry = d->oldBuckets[d->moved++], *next; entry; entry = next) {
        next = entry->next;
        linkEntry(d, entry);
    }
    if (d->moved < d->oldSize) return;
    free(d->oldBuckets);
    d->oldBuckets = NULL;
}

/* At most half full: in a large table, each extra entry that a search visits is a cache miss. */
bool dictRehash(dict *d, size_t steps) {
    if (!d->oldBuckets && d->count > d->size / 2) startResize(d, d->size * 2);
    if (!d->oldBuckets && d->count < d->size / 16 && d->size / 4 >= SMALLEST_SIZE)
        startResize(d, d->size / 4);
    while (d->oldBuckets && steps-- > 0) moveOneBucket(d);
    return d->oldBuckets != NULL;
}

dictEntry *dictFind(const dict *d, slice key) {
    if (d->count == 0) return NULL;
    uint64_t hash = hashBytes(key);
    for (dictEntry *entry = *bucketFor(d, hash); entry; entry = entry->next)
        if (entry->hash == hash && sliceEquals(entry->key, key)) return entry;
    return NULL;
}

void dictAdd(dict *d, dictEntry *entry) {
    if (!d->buckets) startResize(d, SMALLEST_SIZE);
    entry->hash = hashBytes(entry->key);
    linkEntry(d, entry);
    d->count++;
    dictRehash(d, STEPS_PER_CHANGE);
}

void dictRemove(dict *d, dictEntry *entry) {
    dictEntry **link = bucketFor(d, entry->hash);
    while (*link != entry) link = &(*link)->next;
    *link = entry->next;
    d->count--;
    dictRehash(d, STEPS_PER_CHANGE);
}

static void visitChain(dictEntry *entry, void (*visit)(dictEntry *, void *), void *context) {
    for (dictEntry *next; entry; entry = next) {
        next = entry->next;
        visit(entry, context);
    }
}

void dictForEach(const dict *d, void (*visit)(dictEntry *entry, void *context), void *context) {
    for (size_t i = 0; i < d->size; i++) visitChain(d->buckets[i], visit, context);
    if (!d->oldBuckets) return;
    for (size_t i = d->moved; i < d->oldSize; i++) visitChain(d->oldBuckets[i], visit, context);
}

void dictClear(dict *d) {
    free(d->buckets);
    free(d->oldBuckets);
    *d = (dict){0};
}
