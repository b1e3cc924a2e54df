/* The arrays grow with the number of live timers, and not with those that have come and gone. */
#include "harness.h"
#include "loop.h"

#define MANY 20000

static long long ids[MANY];

TEST(deadSlotsDoNotPileUp, "deleted timers stay in the heap until they would have been due") {
    arm(1, runOnce, "first");
    for (int i = 0; i < MANY; i++) aeDeleteTimeEvent(loop, arm(1000, runOnce, "timer"));
    expectBetween(loop->timers.heap.size, 1, 64);
    expectBetween(loop->timers.capacity, 1, 64);
}

static int growTheTable(aeEventLoop *loop, long long id, void *name) {
    for (int i = 0; i < 1000; i++) ids[i] = arm(1000, runOnce, "never");
    for (int i = 0; i < 1000; i++) aeDeleteTimeEvent(loop, ids[i]);
    turnWithoutWaiting();
    return runEvery10Ms(loop, id, name);
}

TEST(runningTimerMayMove, "runTimer goes on with a pointer from before the call") {
    for (int i = 0; i < 100; i++) aeDeleteTimeEvent(loop, arm(0, runOnce, "never"));
    long long id = armWithFinalizer(0, growTheTable, "a");
    turn();
    expectEqual(aeDeleteTimeEvent(loop, id), AE_OK);
    turn();
    expectCalls("a ~a");
}
