/* Writing all the data to a file. The caller asks the file whether that worked. */
#include "../data/keyspace.h"
#include "../protocol/encode.h"
#include "rdb.h"

static uint64_t checksum;

/* What each byte does to a CRC-64, with the polynomial that RDB prescribes. */
static void fillTable(uint64_t table[256]) {
    for (int byte = 0; byte < 256; byte++) {
        uint64_t entry = byte;
        for (int bit = 0; bit < 8; bit++)
            entry = (entry >> 1) ^ (entry & 1 ? 0x95ac9329ac4bc9b5 : 0);
        table[byte] = entry;
    }
}

uint64_t addToChecksum(uint64_t sum, slice bytes) {
    static uint64_t table[256];
    static bool isFilled;
    if (!isFilled) fillTable(table);
    isFilled = true;
    for (size_t i = 0; i < bytes.length; i++)
        sum = table[(sum ^ bytes.bytes[i]) & 0xff] ^ (sum >> 8);
    return sum;
}

static void put(FILE *file, slice bytes) {
    checksum = addToChecksum(checksum, bytes);
    fwrite(bytes.bytes, 1, bytes.length, file);
}

/* With its low byte first. */
static void putNumber(FILE *file, uint64_t number, int size) {
    char bytes[8];
    for (int i = 0; i < size; i++) bytes[i] = number >> 8 * i;
    put(file, (slice){bytes, size});
}

static void putLength(FILE *file, uint32_t length) {
    if (length < LENGTH_14_BITS) {
        putNumber(file, length, 1);
        return;
    }
    putNumber(file, LENGTH_32_BITS, 1);
    for (int i = 3; i >= 0; i--) putNumber(file, length >> 8 * i, 1);
}

static void putString(FILE *file, slice text) {
    putLength(file, text.length);
    put(file, text);
}

static void putRecord(dictEntry *entry, void *file) {
    const record *r = (record *)entry;
    if (deadlineOf(r) != NO_DEADLINE) {
        putNumber(file, RDB_DEADLINE, 1);
        putNumber(file, deadlineOf(r), 8);
    }
    putNumber(file, r->type == TYPE_STRING ? RDB_STRING : RDB_LIST, 1);
    putString(file, keyOf(r));
    if (r->type == TYPE_STRING) {
        putString(file, valueOf(r));
        return;
    }
    putLength(file, elementsOf(r)->count);
    for (listNode *node = elementsOf(r)->nodes.next; node->owner; node = node->next)
        putString(file, elementValue(node));
}

void writeSnapshot(FILE *file) {
    checksum = 0;
    put(file, sliceOf("REDIS0009"));
    putNumber(file, RDB_DATABASE, 1);
    putLength(file, 0);
    for (uint32_t cursor = 0; (cursor = dictScan(&keyspace, cursor, putRecord, file));) continue;
    putNumber(file, RDB_END, 1);
    putNumber(file, checksum, 8);
}

static void putCommand(FILE *file, const char *name, const record *r, slice argument) {
    buffer bytes = {0};
    encodeArray(&bytes, 3, (slice[]){sliceOf(name), keyOf(r), argument});
    fwrite(bytes.bytes, 1, bytes.length, file);
    bufferClear(&bytes);
}

static void putCommands(dictEntry *entry, void *file) {
    const record *r = (record *)entry;
    if (r->type == TYPE_STRING)
        putCommand(file, "SET", r, valueOf(r));
    else
        for (listNode *node = elementsOf(r)->nodes.next; node->owner; node = node->next)
            putCommand(file, "RPUSH", r, elementValue(node));
    char room[INTEGER_SIZE];
    if (deadlineOf(r) != NO_DEADLINE)
        putCommand(file, "PEXPIREAT", r, formatInteger(room, deadlineOf(r)));
}

void writeCommands(FILE *file) {
    for (uint32_t cursor = 0; (cursor = dictScan(&keyspace, cursor, putCommands, file));) continue;
}
