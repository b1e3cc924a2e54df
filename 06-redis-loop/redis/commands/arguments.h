/* Checks on arguments that many commands share. Each replies with the error and returns false. */
#ifndef REDIS_ARGUMENTS_H
#define REDIS_ARGUMENTS_H

#include "../clients/client.h"
#include "../data/keyspace.h"

bool getInteger(client *c, slice argument, long long *value);
/* Having no such key is no error: then *r is NULL. */
bool lookupKeyOfType(client *c, slice key, valueType type, record **r);

/* How a command counts time: EX is {1000, true}, and PXAT is {1, false}. */
typedef struct timeFormat {
    int unitMs;
    bool relative;
} timeFormat;

#define EXPIRE_TIME_ERROR "ERR invalid expire time in '%s' command"
bool getDeadline(client *c, long long amount, timeFormat format, long long *unixMs);

/* Takes a fraction, and rounds up. The caller replies if it returns false. */
bool parseSeconds(slice argument, long long *ms);

#endif
