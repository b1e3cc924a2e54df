/* The task, a sentence at a time. Each test builds on those before it, so that a failure has one
 * cause. Where it could have several, none is named. */
#include "harness.h"
#include "timers.h"

static int timeUntilNext(void) {
    long long id;
    return aeTimeUntilNextTimer(loop, &id);
}

TEST(noTimer, NULL) {
    expectEqual(timeUntilNext(), -1);
}

TEST(oneTimer, NULL) {
    arm(10, runOnce, "a");
    int ms = timeUntilNext();
    if (ms == 11)
        failAt(HERE, "a timer is due in exactly 10 ms, and aeTimeUntilNextTimer gave 11: a whole "
                     "number of milliseconds needs no rounding");
    if (ms != 10) failAt(HERE, "a timer is due in 10 ms, and aeTimeUntilNextTimer gave %d", ms);
}

TEST(fraction, "a fraction of a millisecond is not rounded up") {
    arm(10, runOnce, "a");
    spy.nowNs += 1;
    expectEqual(timeUntilNext(), 10);
    passMs(9);
    expectEqual(timeUntilNext(), 1);
}

static void expectFirst(long long wanted, int wantedMs) {
    long long id = AE_ERR;
    int ms = aeTimeUntilNextTimer(loop, &id);
    if (ms != wantedMs) failAt(HERE, "expected a timeout of %d ms, got %d", wantedMs, ms);
    if (id != wanted)
        failAt(HERE,
               "the timeout is right, but *id is %lld, and the timer that is due first is %lld", id,
               wanted);
}

TEST(firstOfSeveral, NULL) {
    expectFirst(arm(40, runOnce, "a"), 40);
    long long first = arm(20, runOnce, "b");
    expectFirst(first, 20);
    arm(30, runOnce, "c");
    expectFirst(first, 20);
}

TEST(overdue, "the time left is not kept from going below 0") {
    arm(10, runOnce, "a");
    passMs(15);
    expectEqual(timeUntilNext(), 0);
}

TEST(deletedTimer, "a deleted timer is passed over, though its finalizer is waiting") {
    arm(10, runOnce, "a");
    aeDeleteTimeEvent(loop, armWithFinalizer(20, runOnce, "b"));
    expectEqual(timeUntilNext(), 0);
}
