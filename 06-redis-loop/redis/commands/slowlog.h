/* The latest commands that held the loop for too long. */
#ifndef REDIS_SLOWLOG_H
#define REDIS_SLOWLOG_H

#include "../clients/client.h"

void slowlogPushIfSlow(const client *c, long long microseconds);

#endif
