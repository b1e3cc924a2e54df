/* A hash table that changes size a few buckets at a time, so that no one call is slow. */
#ifndef REDIS_DICT_H
#define REDIS_DICT_H

#include "slice.h"

#include <stdint.h>

/* The first member of whatever is stored. The table neither allocates nor frees entries. */
typedef struct dictEntry {
    struct dictEntry *next;
    uint64_t hash;
    slice key;
} dictEntry;

/* All zeroes is an empty table. */
typedef struct dict {
    dictEntry **buckets;
    dictEntry **oldBuckets; /* NULL unless a resize is under way */
    size_t size, oldSize;   /* powers of two */
    size_t moved;           /* old buckets below this have been emptied into the new ones */
    size_t count;
} dict;

dictEntry *dictFind(const dict *d, slice key);
/* Set entry->key first, to one that is not in the table. */
void dictAdd(dict *d, dictEntry *entry);
void dictRemove(dict *d, dictEntry *entry);

/* Starts a resize if one is due, and moves up to `steps` buckets. Returns whether more are left. */
bool dictRehash(dict *d, size_t steps);

/* `visit` must not add or remove entries. It may free its entry, if dictClear comes next. */
void dictForEach(const dict *d, void (*visit)(dictEntry *entry, void *context), void *context);
void dictClear(dict *d);

#endif
