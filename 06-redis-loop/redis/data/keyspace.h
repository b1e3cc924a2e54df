/* The keys and their values. */
#ifndef REDIS_KEYSPACE_H
#define REDIS_KEYSPACE_H

#include "deadlines.h"
#include "elements.h"

extern dict keyspace;
extern long long expiredKeys;

/* NULL if there is no such key. One that is past its deadline is deleted on the way. */
record *lookupKey(slice key);
bool isExpired(const record *r);
/* Returns whether the key is gone. */
bool expireIfNeeded(record *r);

/* `r` is what lookupKey gave: NULL, or a value of any type, whose deadline is kept. It may be
 * freed, so go on with the record that this returns. */
record *setString(record *r, slice key, slice value);

/* The key must not exist. */
record *addList(slice key);
elementList *elementsOf(const record *r);
/* Dropping the last element deletes the key, and `r` with it. */
void dropElement(record *r, listEnd end);

void deleteKey(record *r);
void deleteAllKeys(void);

/* For the cron: without it, a resize would stand still whenever writes did. */
void rehashKeyspace(void);
/* All that the keys, their values and their tables have asked the allocator for. */
size_t bytesOfData(void);

#endif
