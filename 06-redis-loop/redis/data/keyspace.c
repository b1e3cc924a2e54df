#include "keyspace.h"
#include "../../log.h"
#include "../base/clock.h"
#include "../log/aof.h"

#include <string.h>

dict keyspace = EMPTY_DICT(record);
long long expiredKeys;
static size_t bytesOfRecords;

record *lookupKey(slice key) {
    record *r = dictFind(&keyspace, key);
    return r && !expireIfNeeded(r) ? r : NULL;
}

/* Nothing expires during replay: further on, the log may change the key or lift its deadline. */
bool isExpired(const record *r) {
    return deadlineOf(r) != NO_DEADLINE && now.unixMs > deadlineOf(r) && !aof.loading;
}

bool expireIfNeeded(record *r) {
    if (!isExpired(r)) return false;
    propagate(2, (slice[]){sliceOf("DEL"), keyOf(r)});
    deleteKey(r);
    expiredKeys++;
    return true;
}

static void storeValue(record *r, slice value) {
    r->valueLength = value.length;
    memcpy((char *)valueOf(r).bytes, value.bytes, value.length);
}

static record *addKey(slice key, valueType type, slice value) {
    record *r = dictAdd(&keyspace, key, value.length);
    bytesOfRecords += sizeof *r + key.length + value.length;
    r->type = type;
    storeValue(r, value);
    return r;
}

/* A record has room for just its own value, so one of another length needs a new record. */
record *setString(record *old, slice key, slice value) {
    if (old && old->type == TYPE_STRING && old->valueLength == value.length) {
        storeValue(old, value);
        return old;
    }
    long long deadline = old ? deadlineOf(old) : NO_DEADLINE;
    if (old) deleteKey(old);
    record *r = addKey(key, TYPE_STRING, value);
    setDeadline(r, deadline);
    return r;
}

record *addList(slice key) {
    elementList *elements = createElements();
    return addKey(key, TYPE_LIST, (slice){(char *)&elements, sizeof(elementList *)});
}

/* Copied out, because after a key of any length the pointer may not be aligned. */
elementList *elementsOf(const record *r) {
    elementList *elements;
    memcpy(&elements, valueOf(r).bytes, sizeof(elementList *));
    return elements;
}

void dropElement(record *r, listEnd end) {
    elementList *elements = elementsOf(r);
    removeElement(elements, elementAtEnd(elements, end));
    if (elements->count == 0) deleteKey(r);
}

static void releaseRecord(dictEntry *entry) {
    record *r = (record *)entry;
    setDeadline(r, NO_DEADLINE);
    if (r->type == TYPE_LIST) freeElements(elementsOf(r));
    bytesOfRecords -= sizeof *r + keyOf(r).length + r->valueLength;
}

void deleteKey(record *r) {
    releaseRecord(&r->entry);
    dictDelete(&keyspace, &r->entry);
}

void deleteAllKeys(void) {
    dictClear(&keyspace, releaseRecord);
}

void rehashKeyspace(void) {
    if (!dictRehash(&keyspace, 0)) return;
    trace("    rehashKeyspace: from %zu buckets to %zu", keyspace.oldSize, keyspace.size);
    long long stopAt = readClock() + TIME_SLICE_NS;
    while (dictRehash(&keyspace, 256) && readClock() < stopAt) continue;
}

size_t bytesOfData(void) {
    size_t buckets = keyspace.size + (keyspace.oldBuckets ? keyspace.oldSize : 0);
    return buckets * sizeof(dictEntry *) + bytesOfRecords + bytesOfElements + bytesOfDeadlines();
}
