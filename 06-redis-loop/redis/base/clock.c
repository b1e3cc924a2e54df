#include "clock.h"

#include <time.h>

cachedClock now;

long long readClock(void) {
    now.ns = aeNowNs();
    if (!now.dateFrozen) now.unixMs = (now.ns + now.unixOffsetNs) / AE_NS_PER_MS;
    return now.ns;
}

/* The date is read once a turn. Within the turn, the monotonic clock says how far it has moved. */
static void updateCachedTime(void) {
    struct timespec date;
    clock_gettime(CLOCK_REALTIME, &date);
    long long unixNs = date.tv_sec * 1000000000LL + date.tv_nsec;
    now.ns = aeNowNs();
    now.unixOffsetNs = unixNs - now.ns;
    now.unixMs = unixNs / AE_NS_PER_MS;
}

void startClock(void) {
    updateCachedTime();
    now.startedNs = now.ns;
}

void noteFallingAsleep(void) {
    readClock();
}

void noteWakingUp(void) {
    long long fellAsleep = now.ns;
    updateCachedTime();
    now.asleepNs += now.ns - fellAsleep;
    now.turns++;
}
