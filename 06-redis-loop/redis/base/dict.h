/* A hash table that changes size a few buckets at a time, so that no one call is slow. */
#ifndef REDIS_DICT_H
#define REDIS_DICT_H

#include "slice.h"

#include <stdint.h>

/* An entry is one allocation: a struct of the owner's that starts with this, then the key's bytes,
 * then any more that the owner asked for. */
typedef struct dictEntry {
    struct dictEntry *next;
    uint32_t hash, keyLength;
} dictEntry;

typedef struct dict {
    size_t structSize; /* of the owner's struct */
    dictEntry **buckets;
    dictEntry **oldBuckets; /* NULL unless a resize is under way */
    size_t size, oldSize;   /* powers of two */
    size_t moved;           /* old buckets below this have been emptied into the new ones */
    size_t count;
} dict;

#define EMPTY_DICT(type)                                                                           \
    { .structSize = sizeof(type) }

static inline slice dictKey(const dict *d, const dictEntry *entry) {
    return (slice){(const char *)entry + d->structSize, entry->keyLength};
}

/* Both return the owner's struct. A new one is zeroed, and its key must not be in the table. */
void *dictFind(const dict *d, slice key);
void *dictAdd(dict *d, slice key, size_t moreBytes);
/* Frees the entry. */
void dictDelete(dict *d, dictEntry *entry);

/* Has the processor start to fetch what dictFind will need for each key, and changes nothing. */
#define MAX_PREFETCH 64
void dictPrefetch(const dict *d, const slice *keys, int count);

/* Starts a resize if one is due, and moves up to `steps` buckets. Returns whether more are left. */
bool dictRehash(dict *d, size_t steps);

/* Visits about a bucket's worth, and returns the cursor to go on from. 0 is the start and the end.
 * The table may change between calls, but `visit` must not change it. */
typedef void dictVisitor(dictEntry *entry, void *context);
uint32_t dictScan(const dict *d, uint32_t cursor, dictVisitor *visit, void *context);

/* Frees every entry, after showing it to `release`, if that is not NULL. */
void dictClear(dict *d, void (*release)(dictEntry *entry));

#endif
