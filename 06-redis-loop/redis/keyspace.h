/* The keys and their values. */
#ifndef REDIS_KEYSPACE_H
#define REDIS_KEYSPACE_H

#include "../list.h"
#include "dict.h"

#define NO_DEADLINE 0

typedef enum { TYPE_STRING, TYPE_LIST } valueType;

typedef struct listElement {
    listNode node;
    size_t length;
    char bytes[];
} listElement;

typedef struct record {
    dictEntry entry;
    valueType type;
    union {
        char *bytes;
        list *elements; /* never empty once a command has finished */
    };
    size_t length;        /* in bytes or in elements */
    long long deadline;   /* Unix time in milliseconds; change it with setDeadline */
    size_t deadlineIndex; /* expire.c's own */
    char keyBytes[];
} record;

extern dict keyspace;

/* NULL if there is no such key. One that is past its deadline is deleted on the way. */
record *lookupKey(slice key);
/* The key must not exist. A new list is empty, and so is a new string. */
record *addKey(slice key, valueType type);
/* Replaces a value of any type, and keeps the deadline. */
void setString(record *r, slice value);
void deleteKey(record *r);
void deleteAllKeys(void);

/* For the cron: without it, a resize would stand still whenever writes did. */
void rehashKeyspace(void);

#endif
