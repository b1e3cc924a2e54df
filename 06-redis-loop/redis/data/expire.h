/* Searching for keys that are past their deadline, and that no command has come across. */
#ifndef REDIS_EXPIRE_H
#define REDIS_EXPIRE_H

#include <stdbool.h>

/* The slow cycle, from the cron, always looks. The fast one, before each sleep, only carries on
 * when the last cycle ran out of time with more to do: that is the backlog. */
typedef enum { EXPIRE_SLOW, EXPIRE_FAST } expireCycleKind;
void activeExpireCycle(expireCycleKind kind);
bool hasExpiryBacklog(void);

#endif
