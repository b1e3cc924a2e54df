/* A key with its value. */
#ifndef REDIS_RECORD_H
#define REDIS_RECORD_H

#include "../base/dict.h"

typedef enum { TYPE_STRING, TYPE_LIST } valueType;

/* The key's bytes follow it, and then the value's, so a look-up finds all in one place and a small
 * key costs one small allocation. A list's value is an elementList. */
typedef struct record {
    dictEntry entry;
    valueType type : 2;
    uint32_t valueLength : 30;
    uint32_t deadlineNumber; /* deadlines.c's own */
} record;

static inline slice keyOf(const record *r) {
    return (slice){(const char *)(r + 1), r->entry.keyLength};
}

static inline slice valueOf(const record *r) {
    return (slice){keyOf(r).bytes + keyOf(r).length, r->valueLength};
}

static inline const char *typeNameOf(const record *r) {
    return r->type == TYPE_STRING ? "string" : "list";
}

#endif
