/* Starting Redis, and all that server.c calls as the loop turns. */
#ifndef REDIS_REDIS_H
#define REDIS_REDIS_H

#include "base/clock.h"
#include "data/expire.h"
#include "data/keyspace.h"
#include "log/aof.h"
#include "replay.h"
#include "replication/replication.h"
#include "request.h"
#include "snapshot/snapshot.h"

void initRedis(void);

#endif
