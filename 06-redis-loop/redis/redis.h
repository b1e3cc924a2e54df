/* What the parts of Redis share. */
#ifndef REDIS_REDIS_H
#define REDIS_REDIS_H

#include "../ae/ae.h"

#include <stdbool.h>

/* Clients choose what to send by this. */
#define REDIS_VERSION "7.0.0"

/* How long a job that can be put down may keep the other clients waiting. */
#define TIME_SLICE_NS AE_NS_PER_MS

typedef struct redisState {
    aeEventLoop *loop;
    bool loading;
    /* The rest is for INFO. */
    long long clientsAccepted, commandsProcessed, expiredKeys, fsyncs;
    int blockedClients;
} redisState;

extern redisState redis;

void initRedis(aeEventLoop *loop);

#endif
