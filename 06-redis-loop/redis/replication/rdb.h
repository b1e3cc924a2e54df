/* RDB, Redis's format for a snapshot: as much of it as strings, lists and deadlines need. */
#ifndef REDIS_RDB_H
#define REDIS_RDB_H

#include "../base/buffer.h"

#include <stdint.h>
#include <stdio.h>

/* Each item starts with one of these bytes: the type of a key, or a mark. */
enum { RDB_STRING = 0, RDB_LIST = 1, RDB_PACKED_LIST = 18 };
enum { RDB_IDLE = 248, RDB_USES, RDB_NOTE, RDB_SIZES, RDB_DEADLINE, RDB_DATABASE = 254, RDB_END };

/* dump.c */
uint64_t addToChecksum(uint64_t sum, slice bytes);
void writeSnapshot(FILE *file);
/* Writes the data as a log of commands instead. */
void writeCommands(FILE *file);

/* restore.c. Both return what is wrong, or NULL. Without `store` they change nothing. With it they
 * replace all the keys, so make sure first. */
const char *readSnapshot(slice bytes, bool store);
const char *readSnapshotFile(int fd, bool store);

/* unpack.c. After a problem, all that is taken is empty or 0, so one test at the end will do. */
typedef struct reader {
    slice left;
    const char *problem;
} reader;

extern const char cutShort[];
void complain(reader *in, const char *problem);
slice take(reader *in, uint64_t length);
unsigned takeByte(reader *in);
/* With its low byte first. */
long long takeSigned(reader *in, int size);
uint64_t takeLength(reader *in);
/* A result that had to be unpacked is in `room`. */
slice takeString(reader *in, buffer *room);
slice takePackedElement(reader *in, buffer *room);

#endif
