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
    return deadlineOf(r) != NO_DEADLINE && now.unixMs > deadlineOf(r) && !aof.replaying;
}

bool expireIfNeeded(record *r) {
    if (!isExpired(r)) return false;
    if (stream.isReplica) return true; /* hidden from readers, until the master sends its DEL */
    propagate(2, (slice[]){sliceOf("DEL"), keyOf(r)});
    deleteKey(r);
    expiredKeys++;
    return true;
}

static record *addKey(slice key, valueType type, size_t valueLength) {
    record *r = dictAdd(&keyspace, key, valueLength);
    bytesOfRecords += sizeof *r + key.length + valueLength;
    r->type = type;
    r->valueLength = valueLength;
    return r;
}

/* A record has room for just its own value, so one of another length needs a new record. */
record *setString(record *r, slice key, slice value) {
    if (!r || r->type != TYPE_STRING || r->valueLength != value.length) {
        long long deadline = r ? deadlineOf(r) : NO_DEADLINE;
        if (r) deleteKey(r);
        r = addKey(key, TYPE_STRING, value.length);
        setDeadline(r, deadline);
    }
    memcpy((char *)valueOf(r).bytes, value.bytes, value.length);
    return r;
}

/* A key may be of any length, but the pointers that follow it have to be aligned. */
static size_t paddingAfter(slice key) {
    return -key.length % _Alignof(elementList);
}

record *addList(slice key) {
    record *r = addKey(key, TYPE_LIST, paddingAfter(key) + sizeof(elementList));
    initElements(elementsOf(r));
    return r;
}

elementList *elementsOf(const record *r) {
    return (elementList *)(valueOf(r).bytes + paddingAfter(keyOf(r)));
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
