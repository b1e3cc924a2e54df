/* The symptom, on a clock that a busy machine cannot disturb. */
#include "harness.h"

TEST(oneForEachRun, "the loop wakes before the timer is due") {
    arm(10, runEvery10Ms, "cron");
    for (int i = 0; i < 3; i++) {
        spy.nowNs += AE_NS_PER_MS / 10; /* the rest of a turn takes time too */
        turn();
        expectCalls("cron");
    }
}

TEST(noLaterThanNeedBe, "the timeout is longer than the time that is left, rounded up") {
    arm(10, runEvery10Ms, "cron");
    turn();
    expectEqual(spy.timeoutMs, 10);
    spy.nowNs += AE_NS_PER_MS / 10;
    turn();
    expectEqual(spy.timeoutMs, 10);
}
