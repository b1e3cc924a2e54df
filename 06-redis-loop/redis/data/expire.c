#include "expire.h"
#include "../../log.h"
#include "../base/clock.h"
#include "../log/aof.h"
#include "keyspace.h"

#define SAMPLE_SIZE 20
/* With this few expired in a sample, searching on costs more than the memory it would win. */
#define TOLERATED_PER_SAMPLE 2

static bool backlog;

static int expireSample(void) {
    if (stream.isReplica) return 0;
    int expired = 0;
    for (int i = 0; i < SAMPLE_SIZE && countKeysWithDeadline() > 0; i++)
        expired += expireIfNeeded(randomKeyWithDeadline());
    return expired;
}

void activeExpireCycle(expireCycleKind kind) {
    if (kind == EXPIRE_FAST && !backlog) return;
    long long stopAt = readClock() + TIME_SLICE_NS, before = expiredKeys;
    do {
        backlog = expireSample() > TOLERATED_PER_SAMPLE;
    } while (backlog && readClock() < stopAt);

    long long expired = expiredKeys - before;
    if (expired > 0)
        trace("    activeExpireCycle: %lld expired%s", expired, backlog ? ", more to do" : "");
}

bool hasExpiryBacklog(void) {
    return backlog;
}
