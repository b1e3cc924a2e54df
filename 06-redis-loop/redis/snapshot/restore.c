/* From a snapshot to keys. It is read twice: to see that all of it can be, and then to store. */
#include "../data/keyspace.h"
#include "rdb.h"

#include <stdlib.h>
#include <string.h>

#define HEADER_LENGTH 9
#define CHECKSUM_LENGTH 8

const char wrongChecksum[] = "it is damaged: its checksum is wrong";

typedef struct loader {
    reader in;
    bool store;
    long long streamDatabase;
    slice key;
    record *record; /* the key's, once it has a value */
    buffer keyRoom, valueRoom, elementRoom;
} loader;

static void addElement(loader *l, slice value) {
    if (!l->store) return;
    if (!l->record) l->record = addList(l->key);
    pushElement(elementsOf(l->record), TAIL, value);
}

/* A listpack is its size in bytes, its count, the elements and an end mark. */
static void readListpack(loader *l, slice bytes) {
    enum { TOO_MANY_TO_COUNT = 0xffff, END_MARK = 0xff };
    reader pack = {bytes, NULL};
    uint64_t size = takeUnsigned(&pack, 4), count = takeUnsigned(&pack, 2), found = 0;
    for (; pack.left.length > 1; found++) addElement(l, takePackedElement(&pack, &l->elementRoom));
    bool countHolds = count == found || count == TOO_MANY_TO_COUNT;
    if (takeByte(&pack) != END_MARK || size != bytes.length || !countHolds)
        complain(&l->in, "a packed list is damaged");
}

/* Redis keeps a list in pieces. Each is one huge element, or a listpack of small ones. */
static void readPiece(loader *l) {
    enum { ONE_ELEMENT = 1, LISTPACK = 2 };
    uint64_t kind = takeLength(&l->in);
    slice bytes = takeString(&l->in, &l->valueRoom);
    if (kind == ONE_ELEMENT)
        addElement(l, bytes);
    else if (kind == LISTPACK)
        readListpack(l, bytes);
    else
        complain(&l->in, "a packed list is damaged");
}

static void readValue(loader *l, unsigned type) {
    if (type == RDB_STRING) {
        slice value = takeString(&l->in, &l->valueRoom);
        if (l->store) l->record = setString(NULL, l->key, value);
        return;
    }
    for (uint64_t left = takeLength(&l->in); left > 0 && !l->in.problem; left--) {
        if (type == RDB_LIST)
            addElement(l, takeString(&l->in, &l->valueRoom));
        else
            readPiece(l);
    }
}

static void readKey(loader *l, unsigned type, long long deadline) {
    l->key = takeString(&l->in, &l->keyRoom);
    l->record = NULL;
    record *twin = l->store ? dictFind(&keyspace, l->key) : NULL;
    if (twin) deleteKey(twin);
    readValue(l, type);
    if (l->record) setDeadline(l->record, deadline);
}

/* Only one note matters here. A Redis that is itself a replica passes its master's stream on as it
 * is, with no SELECT in front, and so says here which database that stream is for. */
static void readNote(loader *l) {
    slice name = takeString(&l->in, &l->keyRoom);
    slice value = takeString(&l->in, &l->valueRoom);
    if (sliceIsWord(name, "repl-stream-db") && !parseInteger(value, &l->streamDatabase))
        complain(&l->in, "the number of a database is damaged");
}

/* Each of Redis's other types has a number for each way in which it has been packed. */
static const char *whatWeLack(unsigned type) {
    if (type == 2 || type == 11 || type == 20) return "it holds a set, a type that we lack";
    if (type == 3 || type == 5 || type == 17) return "it holds a sorted set, a type that we lack";
    if (type == 4 || type == 16 || (type >= 22 && type <= 25))
        return "it holds a hash, a type that we lack";
    if (type == 19 || type == 21) return "it holds a stream, a type that we lack";
    return "it holds something other than the strings and lists of Redis 7.0";
}

static void skipLengths(reader *in, int count) {
    for (int i = 0; i < count; i++) takeLength(in);
}

static void readItems(loader *l) {
    reader *in = &l->in;
    long long deadline = NO_DEADLINE;
    for (unsigned type; (type = takeByte(in)) != RDB_END && !in->problem;) {
        if (type == RDB_STRING || type == RDB_LIST || type == RDB_PACKED_LIST) {
            readKey(l, type, deadline);
            deadline = NO_DEADLINE;
        } else if (type == RDB_DEADLINE) {
            deadline = takeSigned(in, 8);
            if (deadline < 1) deadline = 1; /* as long past, and not NO_DEADLINE */
        } else if (type == RDB_DATABASE) {
            if (takeLength(in) != 0) complain(in, "it has keys outside database 0");
        } else if (type == RDB_NOTE) {
            readNote(l);
        } else if (type == RDB_SLOT) { /* the last four are only hints, for Redis itself */
            skipLengths(in, 3);
        } else if (type == RDB_SIZES) {
            skipLengths(in, 2);
        } else if (type == RDB_IDLE) {
            skipLengths(in, 1);
        } else if (type == RDB_USES) {
            takeByte(in);
        } else {
            complain(in, whatWeLack(type));
        }
    }
    if (deadline != NO_DEADLINE) complain(in, "a deadline has no key");
}

static void readAfterHeader(loader *l) {
    take(&l->in, HEADER_LENGTH);
    readItems(l);
    take(&l->in, CHECKSUM_LENGTH);
    if (l->in.left.length > 0) complain(&l->in, "bytes follow its end");
    bufferClear(&l->keyRoom);
    bufferClear(&l->valueRoom);
    bufferClear(&l->elementRoom);
}

/* The header names the writer and the format's version. A later version than those that we have
 * tried may give a byte a new meaning. The oldest here is the first with a checksum. */
static const char *checkHeader(slice bytes) {
    if (bytes.length < HEADER_LENGTH) return bytes.length == 0 ? "it is empty" : cutShort;
    char header[HEADER_LENGTH + 1] = "";
    memcpy(header, bytes.bytes, HEADER_LENGTH);
    bool isRedis = !strncmp(header, "REDIS", 5) && strspn(header + 5, "0123456789") == 4;
    if (isRedis && atoi(header + 5) >= 5 && atoi(header + 5) <= 14) return NULL;
    if (!strcmp(header, "VALKEY080")) return NULL;
    if (isRedis || !strncmp(header, "VALKEY", 6))
        return "it is in a version of RDB that we do not know";
    return "it is not an RDB file";
}

/* The checksum is of all that comes before it, or 0 if the writer made none. */
static bool checksumHolds(slice bytes) {
    reader in = {bytes, NULL};
    uint64_t actual = addToChecksum(0, take(&in, bytes.length - CHECKSUM_LENGTH));
    uint64_t stated = takeUnsigned(&in, CHECKSUM_LENGTH);
    return stated == 0 || stated == actual;
}

const char *checkSnapshot(slice bytes) {
    const char *problem = checkHeader(bytes);
    if (problem) return problem;
    loader l = {.in = {bytes, NULL}};
    readAfterHeader(&l);
    /* A changed byte can look like any other problem, so the checksum has the last word. */
    if (l.in.problem != cutShort && !checksumHolds(bytes)) return wrongChecksum;
    return l.in.problem;
}

long long storeSnapshot(slice bytes) {
    loader l = {.in = {bytes, NULL}, .store = true};
    deleteAllKeys();
    readAfterHeader(&l);
    return l.streamDatabase;
}
