#include "dict.h"
#include "hash.h"
#include "memory.h"

#include <stdlib.h>
#include <string.h>

#define SMALLEST_SIZE 16
/* Enough that one resize ends before the next is due, even if the cron never gets to help. */
#define STEPS_PER_CHANGE 4
#define HASH_COUNT (1ULL << 32)

/* Each bucket takes an equal run of hashes, so a table of any size is in order of hash. */
static size_t indexFor(uint32_t hash, uint64_t size) {
    return hash * size / HASH_COUNT;
}

/* During a resize a key still has just one home: its old bucket, until that has been moved. */
static dictEntry **bucketFor(const dict *d, uint32_t hash) {
    size_t oldIndex = indexFor(hash, d->oldSize);
    if (d->oldBuckets && oldIndex >= d->moved) return &d->oldBuckets[oldIndex];
    return &d->buckets[indexFor(hash, d->size)];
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

void *dictFind(const dict *d, slice key) {
    if (d->count == 0) return NULL;
    uint32_t hash = hashBytes(key);
    for (dictEntry *entry = *bucketFor(d, hash); entry; entry = entry->next)
        if (entry->hash == hash && sliceEquals(dictKey(d, entry), key)) return entry;
    return NULL;
}

/* Memory comes in lines of 64 bytes, and even a small entry can lie across two. */
static void prefetchEntry(const dictEntry *entry) {
    if (!entry) return;
    __builtin_prefetch(entry);
    __builtin_prefetch((const char *)entry + 63);
}

/* A look-up waits for memory twice, for the bucket and then for the entry. Taken one key at a time,
 * those waits add up. Here each overlaps with all the others of its kind. */
void dictPrefetch(const dict *d, const slice *keys, int count) {
    if (d->count == 0) return;
    dictEntry **buckets[MAX_PREFETCH];
    for (int i = 0; i < count; i++) {
        buckets[i] = bucketFor(d, hashBytes(keys[i]));
        __builtin_prefetch(buckets[i]);
    }
    for (int i = 0; i < count; i++) prefetchEntry(*buckets[i]);
    for (int i = 0; i < count; i++)
        if (*buckets[i]) prefetchEntry((*buckets[i])->next);
}

void *dictAdd(dict *d, slice key, size_t moreBytes) {
    char *bytes = reallocate(NULL, d->structSize + key.length + moreBytes);
    memcpy(bytes + d->structSize, key.bytes, key.length);
    dictEntry *entry = memset(bytes, 0, d->structSize);
    entry->hash = hashBytes(key);
    entry->keyLength = key.length;
    if (!d->buckets) startResize(d, SMALLEST_SIZE);
    linkEntry(d, entry);
    d->count++;
    dictRehash(d, STEPS_PER_CHANGE);
    return entry;
}

void dictDelete(dict *d, dictEntry *entry) {
    dictEntry **link = bucketFor(d, entry->hash);
    while (*link != entry) link = &(*link)->next;
    *link = entry->next;
    free(entry);
    d->count--;
    dictRehash(d, STEPS_PER_CHANGE);
}

/* The cursor is a hash: every key below it has been visited. That stays true at any size. */
uint32_t dictScan(const dict *d, uint32_t cursor, dictVisitor *visit, void *context) {
    if (d->count == 0) return 0;
    /* By the larger array, so that all the hashes up to `end` have the same home. */
    size_t size = d->oldBuckets && d->oldSize > d->size ? d->oldSize : d->size;
    uint64_t end = (indexFor(cursor, size) + 1) * (HASH_COUNT / size);
    for (dictEntry *entry = *bucketFor(d, cursor); entry; entry = entry->next)
        if (entry->hash >= cursor && entry->hash < end) visit(entry, context);
    return end % HASH_COUNT;
}

static void freeBuckets(dictEntry **buckets, size_t from, size_t to, void (*release)(dictEntry *)) {
    for (size_t i = from; i < to; i++) {
        for (dictEntry *entry = buckets[i], *next; entry; entry = next) {
            next = entry->next;
            if (release) release(entry);
            free(entry);
        }
    }
    free(buckets);
}

void dictClear(dict *d, void (*release)(dictEntry *entry)) {
    freeBuckets(d->buckets, 0, d->size, release);
    if (d->oldBuckets) freeBuckets(d->oldBuckets, d->moved, d->oldSize, release);
    *d = (dict){.structSize = d->structSize};
}
