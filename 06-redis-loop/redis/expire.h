/* Deleting keys that are past their deadline: when a command meets one, and by searching. */
#ifndef REDIS_EXPIRE_H
#define REDIS_EXPIRE_H

#include "keyspace.h"

void setDeadline(record *r, long long unixMs);
size_t countKeysWithDeadline(void);

bool isExpired(const record *r);
/* Returns whether it deleted the key. */
bool expireIfNeeded(record *r);

/* The slow cycle, from the cron, always looks. The fast one, before each sleep, only carries on
 * when the last cycle ran out of time with more to do: that is the backlog. */
typedef enum { EXPIRE_SLOW, EXPIRE_FAST } expireCycleKind;
void activeExpireCycle(expireCycleKind kind);
bool hasExpiryBacklog(void);

#endif
