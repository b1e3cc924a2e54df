/* Memory follows the number of live timers, however many have come and gone. */
#include "harness.h"
#include "loop.h"

#define MANY 20000

static long long ids[MANY];

TEST(deadSlotsDoNotPileUp, "deleted timers stay in the heap until they would have been due") {
    arm(1, runOnce, "first");
    for (int i = 0; i < MANY; i++) aeDeleteTimeEvent(loop, arm(1000, runOnce, "timer"));
    expectBetween(loop->timers.heap.size, 1, 64);
    expectBetween(loop->timers.table.capacity, 1, 64);
}

/* The survivors' ids are a power of two apart, so in the smaller table they all meet. */
TEST(returnsAfterACrowd, "the table does not shrink, or loses a timer when two meet in it") {
    enum { STRIDE = 256, LEFT = MANY / STRIDE + 1 };
    for (int i = 0; i < MANY; i++) ids[i] = arm(1000 + i, runOnce, "a");
    for (int i = 0; i < MANY; i++)
        if (i % STRIDE) aeDeleteTimeEvent(loop, ids[i]);
    turnWithoutWaiting();
    expectBetween(loop->timers.table.capacity, LEFT, 8 * LEFT);
    expectBetween(loop->timers.table.mostRetries, 1, 16);
    for (int i = 0; i < 1000; i++) arm(5000, runOnce, "later"); /* and it grows again */
    turn();
    expectCalls("a");
    for (int i = 1; i < MANY; i++)
        expectEqual(aeDeleteTimeEvent(loop, ids[i]), i % STRIDE ? AE_ERR : AE_OK);
}

static int resizeTwice(aeEventLoop *loop, long long id, void *name) {
    for (int i = 0; i < 1000; i++) ids[i] = arm(1000, runOnce, "never");
    for (int i = 0; i < 1000; i++) aeDeleteTimeEvent(loop, ids[i]);
    turnWithoutWaiting();
    return runEvery10Ms(loop, id, name);
}

TEST(runningTimerMayMove, "runTimer goes on with an index from before the call") {
    for (int i = 0; i < 100; i++) aeDeleteTimeEvent(loop, arm(0, runOnce, "never"));
    long long id = armWithFinalizer(0, resizeTwice, "a");
    turn();
    turn();
    expectEqual(aeDeleteTimeEvent(loop, id), AE_OK);
    turn();
    expectCalls("a a ~a");
}
