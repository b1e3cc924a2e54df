/* Finding a timer by its id, however many timers have come and gone. */
#include "harness.h"

#define MANY 5000

static long long ids[MANY];

/* The ids go round a small table many times, and meet the timer that stays in each round. */
TEST(newTimerTakesAFreePlace, "a new timer overwrites one whose id gives the same place") {
    long long stays = arm(10, runOnce, "stays");
    for (int i = 0; i < MANY; i++) aeDeleteTimeEvent(loop, arm(10, runOnce, "timer"));
    expectEqual(aeDeleteTimeEvent(loop, stays), AE_OK);
}

TEST(oldIdMissesNewOwner, "an id finds whichever timer has its place now") {
    long long old = arm(10, runOnce, "old");
    aeDeleteTimeEvent(loop, old);
    for (int i = 0; i < MANY; i++) {
        long long id = arm(10, runOnce, "new");
        expectEqual(aeDeleteTimeEvent(loop, old), AE_ERR);
        expectEqual(aeDeleteTimeEvent(loop, id), AE_OK);
    }
}

/* The gaps make the ids greater than the capacity, so that timers must move when it doubles. */
TEST(growingKeepsEveryTimer, "the table does not grow, or a timer keeps its old index in it") {
    for (int i = 0; i < MANY; i++) {
        ids[i] = arm(10, runOnce, "stays");
        expectTrue(ids[i] != AE_ERR);
        for (int gap = 0; gap < i % 4; gap++) aeDeleteTimeEvent(loop, arm(10, runOnce, "timer"));
    }
    for (int i = 0; i < MANY; i++) expectEqual(aeDeleteTimeEvent(loop, ids[i]), AE_OK);
}

static int growTheTable(aeEventLoop *loop, long long id, void *name) {
    for (int i = 0; i < MANY; i++) arm(1000, runOnce, "never");
    return runEvery10Ms(loop, id, name);
}

TEST(runningTimerMayMove, "runTimer goes on with a pointer from before the table grew") {
    long long id = arm(0, growTheTable, "a");
    turnWithoutWaiting();
    expectEqual(aeDeleteTimeEvent(loop, id), AE_OK);
    passMs(10);
    turnWithoutWaiting();
    expectCalls("a");
}

static void countCall(aeEventLoop *loop, void *calls) {
    ++*(int *)calls;
}

TEST(finalizersMayPileUp, "there is no room for all the timers that wait for their finalizer") {
    static int calls[MANY];
    for (int i = 0; i < MANY; i++)
        aeDeleteTimeEvent(loop, aeCreateTimeEvent(loop, 10, runOnce, &calls[i], countCall));
    turnWithoutWaiting();
    for (int i = 0; i < MANY; i++) expectEqual(calls[i], 1);
}
