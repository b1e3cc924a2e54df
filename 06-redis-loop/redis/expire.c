#include "expire.h"
#include "../log.h"
#include "aof.h"
#include "clock.h"
#include "memory.h"
#include "redis.h"

#include <stdlib.h>

#define SAMPLE_SIZE 20
/* With this few expired in a sample, searching on costs more than the memory it would win. */
#define TOLERATED_PER_SAMPLE 2

/* The keys that have a deadline, in no order. In an array, one can be drawn at random. */
static record **mortal;
static size_t mortalCount, mortalCapacity;
static bool backlog;

static void addMortal(record *r) {
    if (mortalCount == mortalCapacity) {
        mortalCapacity = mortalCapacity ? 2 * mortalCapacity : 16;
        mortal = reallocate(mortal, mortalCapacity * sizeof *mortal);
    }
    r->deadlineIndex = mortalCount++;
    mortal[r->deadlineIndex] = r;
}

static void removeMortal(const record *r) {
    record *last = mortal[--mortalCount];
    last->deadlineIndex = r->deadlineIndex;
    mortal[last->deadlineIndex] = last;
    if (mortalCount > 0) return;
    free(mortal);
    mortal = NULL;
    mortalCapacity = 0;
}

void setDeadline(record *r, long long unixMs) {
    if (r->deadline == NO_DEADLINE && unixMs != NO_DEADLINE) addMortal(r);
    if (r->deadline != NO_DEADLINE && unixMs == NO_DEADLINE) removeMortal(r);
    r->deadline = unixMs;
}

size_t countKeysWithDeadline(void) {
    return mortalCount;
}

/* Nothing expires during replay: further on, the log may change the key or lift its deadline. */
bool isExpired(const record *r) {
    return r->deadline != NO_DEADLINE && now.unixMs > r->deadline && !redis.loading;
}

bool expireIfNeeded(record *r) {
    if (!isExpired(r)) return false;
    propagate(2, (slice[]){sliceOf("DEL"), r->entry.key});
    deleteKey(r);
    redis.expiredKeys++;
    return true;
}

static int expireSample(void) {
    int expired = 0;
    for (int i = 0; i < SAMPLE_SIZE && mortalCount > 0; i++)
        expired += expireIfNeeded(mortal[random() % mortalCount]);
    return expired;
}

void activeExpireCycle(expireCycleKind kind) {
    if (kind == EXPIRE_FAST && !backlog) return;
    long long stopAt = readClock() + TIME_SLICE_NS, before = redis.expiredKeys;
    do {
        backlog = expireSample() > TOLERATED_PER_SAMPLE;
    } while (backlog && readClock() < stopAt);

    long long expired = redis.expiredKeys - before;
    if (expired > 0)
        trace("    activeExpireCycle: %lld expired%s", expired, backlog ? ", more to do" : "");
}

bool hasExpiryBacklog(void) {
    return backlog;
}
