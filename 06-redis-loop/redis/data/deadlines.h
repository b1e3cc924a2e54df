/* The keys that have a deadline. Most have none, so a record has no room for one. */
#ifndef REDIS_DEADLINES_H
#define REDIS_DEADLINES_H

#include "record.h"

#define NO_DEADLINE 0

/* Deadlines are Unix time, in milliseconds. */
long long deadlineOf(const record *r);
void setDeadline(record *r, long long unixMs);

size_t countKeysWithDeadline(void);
/* There must be one. */
record *randomKeyWithDeadline(void);
size_t bytesOfDeadlines(void);

#endif
