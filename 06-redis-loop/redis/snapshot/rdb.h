/* RDB, Redis's format for a snapshot: as much of it as strings, lists and deadlines need. */
#ifndef REDIS_RDB_H
#define REDIS_RDB_H

#include "../base/buffer.h"

#include <stdint.h>
#include <stdio.h>

/* A file is a header, items and a checksum. Each item starts with one of these bytes. */
enum {
    RDB_STRING = 0,       /* a key, and a string */
    RDB_LIST = 1,         /* a key, a count, and that many strings */
    RDB_PACKED_LIST = 18, /* a key, a count, and that many pieces of a list */
    RDB_SLOT = 244,       /* in a cluster: a slot, and how many keys and deadlines it has */
    RDB_IDLE = 248,       /* how long ago the next key was used, for eviction */
    RDB_USES = 249,       /* how often it is used, likewise */
    RDB_NOTE = 250,       /* a name and a value, such as the writer's version */
    RDB_SIZES = 251,      /* how many keys and deadlines to make room for */
    RDB_DEADLINE = 252,   /* the next key's */
    RDB_DATABASE = 254,   /* the number of the database that the next keys are in */
    RDB_END = 255,
};

/* The first byte of a length or of a string says what kind it is. Each name is the lowest byte of
 * its kind. A length of several bytes has its high byte first. */
enum {
    LENGTH_6_BITS = 0x00,  /* in this byte */
    LENGTH_14_BITS = 0x40, /* in this byte and the next */
    LENGTH_32_BITS = 0x80, /* in the next four */
    LENGTH_64_BITS = 0x81, /* in the next eight */
    STRING_INT_8 = 0xc0,   /* no length: the string is the digits of the integer that follows */
    STRING_INT_16 = 0xc1,
    STRING_INT_32 = 0xc2,
    STRING_COMPRESSED = 0xc3,
};

/* dump.c */
uint64_t addToChecksum(uint64_t sum, slice bytes);
void writeSnapshot(FILE *file);
/* Writes the data as a log of commands instead. */
void writeCommands(FILE *file);

/* restore.c. Changes nothing. Returns what is wrong, or NULL. */
const char *checkSnapshot(slice bytes);
extern const char wrongChecksum[];
/* Replaces all the keys with those of a snapshot that has passed that check. Returns the database
 * that a master's stream is for, until the stream names another. */
long long storeSnapshot(slice bytes);

/* unpack.c. After a problem, all that is taken is empty or 0, so one test at the end will do. */
typedef struct reader {
    slice left;
    const char *problem;
} reader;

extern const char cutShort[];
void complain(reader *in, const char *problem);
slice take(reader *in, uint64_t length);
unsigned takeByte(reader *in);
/* Both take `size` bytes, of which the low one is first. */
uint64_t takeUnsigned(reader *in, int size);
long long takeSigned(reader *in, int size);
uint64_t takeLength(reader *in);
/* A result that had to be unpacked is in `room`. */
slice takeString(reader *in, buffer *room);
slice takePackedElement(reader *in, buffer *room);

#endif
