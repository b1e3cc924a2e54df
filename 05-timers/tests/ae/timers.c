/* When a timer runs, and how long the loop sleeps for it. No test here really sleeps. */
#include "harness.h"

TEST(sleepsUntilEarliest, "the timeout is not the time left until the first timer is due") {
    arm(30, runOnce, "c");
    arm(10, runOnce, "a");
    arm(25, runOnce, "b");
    expectEqual(turn(), 1);
    expectEqual(spy.timeoutMs, 10);
    expectCalls("a");
    turn();
    expectEqual(spy.timeoutMs, 15);
    expectCalls("b");
}

TEST(neverEarly, "deadlines are rounded, or compared with < where <= is meant") {
    spy.nowNs += AE_NS_PER_MS / 2;
    arm(10, runOnce, "a");
    spy.nowNs += 10 * AE_NS_PER_MS - 1;
    turnWithoutWaiting();
    expectCalls("");
    spy.nowNs += 1;
    turnWithoutWaiting();
    expectCalls("a");
}

TEST(notEarlyWhenWoken, "timers run whenever the poll returns, without a look at the clock") {
    arm(10, runOnce, "a");
    spy.nextError = EINTR;
    turn();
    watch(readySocket(), AE_READABLE, onRead);
    turn();
    expectCalls("read");
}

TEST(timeoutRoundsUp, "the last fraction of a millisecond becomes a timeout of 0: a spin") {
    arm(10, runOnce, "a");
    spy.nowNs += 10 * AE_NS_PER_MS - 1;
    turn();
    expectEqual(spy.timeoutMs, 1);
    expectCalls("a");
}

TEST(overdueMeansNoSleep, "a negative timeout reaches the poll, where it means for ever") {
    arm(10, runOnce, "a");
    passMs(500);
    turn();
    expectEqual(spy.timeoutMs, 0);
    expectCalls("a");
}

TEST(negativeDelayMeansNow, "a negative delay overflows the deadline") {
    arm(LLONG_MIN, runOnce, "a");
    turn();
    expectEqual(spy.timeoutMs, 0);
    expectCalls("a");
}

static int workFor7Ms(aeEventLoop *loop, long long id, void *name) {
    passMs(7);
    return runEvery10Ms(loop, id, name);
}

TEST(periodCountsFromReturn, "the next deadline uses a time from before the timer ran") {
    arm(1, workFor7Ms, "a");
    turn();
    turn();
    expectEqual(spy.timeoutMs, 10);
    expectCalls("a a");
}

TEST(missedPeriodsAreDropped, "the period is added to the old deadline, and not to the time") {
    arm(10, runEvery10Ms, "a");
    passMs(1000);
    turnWithoutWaiting();
    turnWithoutWaiting();
    expectCalls("a");
}

static int runEveryIntMaxMs(aeEventLoop *loop, long long id, void *name) {
    noteCall(name);
    return INT_MAX;
}

TEST(periodOfIntMax, "milliseconds are multiplied as an int, which overflows") {
    arm(INT_MAX, runEveryIntMaxMs, "a");
    for (int i = 0; i < 2; i++) {
        turn();
        expectEqual(spy.timeoutMs, INT_MAX);
        expectCalls("a");
    }
}

TEST(delayPastIntMax, "the deadline or the timeout overflows") {
    arm(LLONG_MAX, runOnce, "never");
    arm(INT_MAX + 5LL, runOnce, "a");
    turn();
    expectEqual(spy.timeoutMs, INT_MAX);
    expectCalls("");
    turn();
    expectEqual(spy.timeoutMs, 5);
    expectCalls("a");
}

TEST(atMostOnceATurn, "a timer that returns 0 is ended, or runs again in the same turn") {
    arm(0, runEveryTurn, "a");
    expectEqual(turn(), 1);
    expectEqual(turn(), 1);
    expectCalls("a a");
}

static int armChild(aeEventLoop *loop, long long id, void *name) {
    arm(0, runOnce, "child");
    return runOnce(loop, id, name);
}

TEST(childWaitsForNextTurn, "a timer created by a timer is run in the same turn") {
    arm(0, armChild, "parent");
    turn();
    expectCalls("parent");
    turn();
    expectCalls("child");
}

static int deleteSelf(aeEventLoop *loop, long long id, void *name) {
    expectEqual(aeDeleteTimeEvent(loop, id), AE_OK);
    expectEqual(aeDeleteTimeEvent(loop, id), AE_ERR);
    return runEveryTurn(loop, id, name);
}

TEST(mayDeleteItself, "a running timer is freed under it, or armed again although deleted") {
    armWithFinalizer(0, deleteSelf, "a");
    for (int i = 0; i < 3; i++) turnWithoutWaiting();
    expectCalls("a ~a");
}

static int deleteRival(aeEventLoop *loop, long long id, void *rival) {
    expectEqual(aeDeleteTimeEvent(loop, *(long long *)rival), AE_OK);
    return runOnce(loop, id, "delete");
}

TEST(mayDeleteAnotherThatIsDue, "the due timers are picked before any runs, and not rechecked") {
    long long ids[2];
    for (int i = 0; i < 2; i++) ids[i] = aeCreateTimeEvent(loop, 0, deleteRival, &ids[1 - i], NULL);
    expectEqual(turn(), 1);
    expectCalls("delete");
}

TEST(idsDiffer, "aeCreateTimeEvent gives two timers the same id") {
    expectTrue(arm(10, runOnce, "a") != arm(10, runOnce, "b"));
}

TEST(deadIdIsAnError, "an id is found although its timer has ended, or is given out again") {
    expectEqual(aeDeleteTimeEvent(loop, 0), AE_ERR);
    long long deleted = arm(10, runOnce, "deleted"), finished = arm(0, runOnce, "finished");
    expectEqual(aeDeleteTimeEvent(loop, deleted), AE_OK);
    turn();
    for (int i = 0; i < 100; i++) {
        long long live = arm(10, runOnce, "live");
        expectEqual(aeDeleteTimeEvent(loop, deleted), AE_ERR);
        expectEqual(aeDeleteTimeEvent(loop, finished), AE_ERR);
        expectEqual(aeDeleteTimeEvent(loop, -1), AE_ERR);
        expectEqual(aeDeleteTimeEvent(loop, live + 1), AE_ERR);
        expectEqual(aeDeleteTimeEvent(loop, live), AE_OK);
    }
    expectCalls("finished");
}
