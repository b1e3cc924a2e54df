/* From a snapshot to keys. It is read twice: to see that all of it can be, and then to store. */
#include "../data/keyspace.h"
#include "rdb.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct loader {
    reader in;
    bool store;
    slice key;
    record *record; /* the key's, once it has a value */
    buffer keyRoom, valueRoom, elementRoom;
} loader;

static void addElement(loader *l, slice value) {
    if (!l->store) return;
    if (!l->record) l->record = addList(l->key);
    pushElement(elementsOf(l->record), TAIL, value);
}

/* Redis keeps a list in pieces, each one huge element (1) or a listpack of small ones (2). */
static void readPiece(loader *l) {
    uint64_t kind = takeLength(&l->in);
    reader pack = {takeString(&l->in, &l->valueRoom), NULL};
    if (kind == 1) {
        addElement(l, pack.left);
        return;
    }
    take(&pack, 6); /* its size and its count, which we do not need to trust */
    while (pack.left.length > 1) addElement(l, takePackedElement(&pack, &l->elementRoom));
    if (kind != 2 || takeByte(&pack) != 0xff) complain(&l->in, "a packed list is damaged");
}

static void readKey(loader *l, unsigned type, long long deadline) {
    l->key = takeString(&l->in, &l->keyRoom);
    l->record = NULL;
    record *twin = l->store ? dictFind(&keyspace, l->key) : NULL;
    if (twin) deleteKey(twin);
    if (type == RDB_STRING) {
        slice value = takeString(&l->in, &l->valueRoom);
        if (l->store) l->record = setString(NULL, l->key, value);
    }
    for (uint64_t left = type == RDB_STRING ? 0 : takeLength(&l->in); left > 0; left--) {
        if (l->in.problem) return;
        if (type == RDB_LIST)
            addElement(l, takeString(&l->in, &l->valueRoom));
        else
            readPiece(l);
    }
    if (l->record) setDeadline(l->record, deadline);
}

static const char *whatWeLack(unsigned type) {
    if (type == 2 || type == 11 || type == 20) return "it holds a set, a type that we lack";
    if (type == 3 || type == 5 || type == 17) return "it holds a sorted set, a type that we lack";
    if (type == 4 || type == 16) return "it holds a hash, a type that we lack";
    if (type == 19 || type == 21) return "it holds a stream, a type that we lack";
    return "it holds something other than the strings and lists of Redis 7.0";
}

static void readItems(loader *l) {
    long long deadline = NO_DEADLINE;
    for (unsigned type; (type = takeByte(&l->in)) != RDB_END && !l->in.problem;) {
        if (type == RDB_STRING || type == RDB_LIST || type == RDB_PACKED_LIST) {
            readKey(l, type, deadline);
            deadline = NO_DEADLINE;
        } else if (type == RDB_DEADLINE) {
            deadline = takeSigned(&l->in, 8);
            if (deadline < 1) deadline = 1; /* as long past, and not NO_DEADLINE */
        } else if (type == RDB_DATABASE) {
            if (takeLength(&l->in) != 0) complain(&l->in, "it has keys outside database 0");
        } else if (type == RDB_NOTE) { /* these four are hints, for Redis itself */
            for (int i = 0; i < 2; i++) takeString(&l->in, &l->valueRoom);
        } else if (type == RDB_SIZES || type == RDB_IDLE) {
            for (int i = type == RDB_IDLE; i < 2; i++) takeLength(&l->in);
        } else if (type == RDB_USES) {
            takeByte(&l->in);
        } else {
            complain(&l->in, whatWeLack(type));
        }
    }
}

/* The last 8 bytes are the checksum of the rest, or 0 if the writer made none. */
static bool checksumHolds(slice bytes) {
    reader in = {bytes, NULL};
    uint64_t actual = addToChecksum(0, take(&in, bytes.length - 8)), stated = takeSigned(&in, 8);
    return stated == 0 || stated == actual;
}

const char *readSnapshot(slice bytes, bool store) {
    if (memcmp(bytes.bytes, "REDIS00", bytes.length < 7 ? bytes.length : 7) != 0)
        return "it is not an RDB file";
    loader l = {.in = {bytes, NULL}, .store = store};
    if (store) deleteAllKeys();
    take(&l.in, strlen("REDIS0009"));
    readItems(&l);
    take(&l.in, 8);
    if (l.in.left.length > 0) complain(&l.in, "bytes follow its end");
    bufferClear(&l.keyRoom);
    bufferClear(&l.valueRoom);
    bufferClear(&l.elementRoom);
    /* A changed byte can look like any other problem, so this has the last word. */
    if (!store && l.in.problem != cutShort && !checksumHolds(bytes))
        return "it is damaged: its checksum is wrong";
    return l.in.problem;
}

const char *readSnapshotFile(int fd, bool store) {
    off_t size = lseek(fd, 0, SEEK_END);
    if (size == 0) return "it is empty";
    if (size != (ssize_t)size) return strerror(EFBIG); /* possible with 32 bits */
    char *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (bytes == MAP_FAILED) return strerror(errno);
    const char *problem = readSnapshot((slice){bytes, size}, store);
    munmap(bytes, size);
    return problem;
}
