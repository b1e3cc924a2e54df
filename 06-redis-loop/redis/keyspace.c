#include "keyspace.h"
#include "../log.h"
#include "clock.h"
#include "expire.h"
#include "memory.h"
#include "redis.h"

#include <stdlib.h>
#include <string.h>

dict keyspace;

record *lookupKey(slice key) {
    record *r = (record *)dictFind(&keyspace, key);
    return r && !expireIfNeeded(r) ? r : NULL;
}

record *addKey(slice key, valueType type) {
    record *r = reallocate(NULL, sizeof *r + key.length);
    *r = (record){.entry.key = {r->keyBytes, key.length}, .type = type};
    memcpy(r->keyBytes, key.bytes, key.length);
    if (type == TYPE_LIST) {
        r->elements = reallocate(NULL, sizeof *r->elements);
        *r->elements = (list)EMPTY_LIST(*r->elements);
    }
    dictAdd(&keyspace, &r->entry);
    return r;
}

static void freeElements(list *elements) {
    for (listNode *node = elements->next, *next; node != elements; node = next) {
        next = node->next;
        free(node->owner);
    }
    free(elements);
}

void setString(record *r, slice value) {
    if (r->type == TYPE_LIST) {
        freeElements(r->elements);
        r->type = TYPE_STRING;
        r->bytes = NULL;
    }
    if (!r->bytes || r->length != value.length) r->bytes = reallocate(r->bytes, value.length);
    memcpy(r->bytes, value.bytes, value.length);
    r->length = value.length;
}

static void freeRecord(dictEntry *entry, void *context) {
    AE_NOTUSED(context);
    record *r = (record *)entry;
    setDeadline(r, NO_DEADLINE);
    if (r->type == TYPE_LIST)
        freeElements(r->elements);
    else
        free(r->bytes);
    free(r);
}

void deleteKey(record *r) {
    dictRemove(&keyspace, &r->entry);
    freeRecord(&r->entry, NULL);
}

void deleteAllKeys(void) {
    dictForEach(&keyspace, freeRecord, NULL);
    dictClear(&keyspace);
}

void rehashKeyspace(void) {
    if (!dictRehash(&keyspace, 0)) return;
    trace("    rehashKeyspace: from %zu buckets to %zu", keyspace.oldSize, keyspace.size);
    long long stopAt = readClock() + TIME_SLICE_NS;
    while (dictRehash(&keyspace, 256) && readClock() < stopAt) continue;
}
