/* The timers' memory as the allocator sees it, whatever their design. memory.c looks inside. */
#include "harness.h"

#if __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
#include <malloc.h>

static long long bytesInUse(void) {
    struct mallinfo2 info = mallinfo2();
    return info.uordblks + info.hblkhd;
}
#else
static long long bytesInUse(void) {
    return 0;
}
#endif

#define CROWD 1000

static long long ids[CROWD];

static void rearmAll(int rounds) {
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < CROWD; i++) {
            aeDeleteTimeEvent(loop, ids[i]);
            ids[i] = arm(1000, runOnce, "timer");
        }
        turnWithoutWaiting();
    }
}

/* The first timer stays at the top of the heap, so no dead slot ever gets there. */
TEST(rearmingTakesNoMore, "something of each deleted timer is kept until it would have been due") {
    long long before = bytesInUse();
    arm(1, runOnce, "first");
    for (int i = 0; i < CROWD; i++) ids[i] = arm(1000, runOnce, "timer");
    if (bytesInUse() - before < CROWD) skipTest("this allocator does not tell how much is in use");
    rearmAll(10);
    long long limit = 2 * (bytesInUse() - before);
    rearmAll(100);
    long long used = bytesInUse() - before;
    if (used > limit) failAt(HERE, "expected at most %lld bytes in use, got %lld", limit, used);
}
