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

TEST(shrinksAfterACrowd, "the memory of deleted timers is kept until the loop is deleted") {
    enum { CROWD = 20000 };
    static long long ids[CROWD];
    long long before = bytesInUse();
    for (int i = 0; i < CROWD; i++) ids[i] = arm(1000, runOnce, "timer");
    long long peak = bytesInUse() - before;
    if (peak < CROWD) skipTest("this allocator does not tell how much is in use");
    for (int i = 1; i < CROWD; i++) aeDeleteTimeEvent(loop, ids[i]);
    turnWithoutWaiting();
    long long left = bytesInUse() - before;
    if (left > peak / 10)
        failAt(HERE, "expected under %lld bytes in use, got %lld", peak / 10, left);
}
