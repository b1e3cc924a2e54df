/* beforesleep, aftersleep and aeSetDontWait. */
#include "harness.h"

#define WITH_HOOKS (AE_ALL_EVENTS | AE_CALL_BEFORE_SLEEP | AE_CALL_AFTER_SLEEP)

static void before(aeEventLoop *loop) {
    noteCall("before");
}

static void after(aeEventLoop *loop) {
    noteCall("after");
}

static void setHooks(void) {
    spy.notePolls = true;
    aeSetBeforeSleepProc(loop, before);
    aeSetAfterSleepProc(loop, after);
}

TEST(orderOfATurn, "the steps of a turn are out of order, or aeMain leaves out a flag") {
    setHooks();
    arm(0, runOnce, "timer");
    watch(readySocket(), AE_READABLE, onReadStop);
    aeMain(loop);
    expectCalls("before poll after read timer");
}

TEST(eachNeedsItsFlag, "a hook runs without its flag, or goes by the other's") {
    setHooks();
    turnWithoutWaiting();
    expectCalls("poll");
    aeProcessEvents(loop, AE_ALL_EVENTS | AE_DONT_WAIT | AE_CALL_BEFORE_SLEEP);
    expectCalls("before poll");
    aeProcessEvents(loop, AE_ALL_EVENTS | AE_DONT_WAIT | AE_CALL_AFTER_SLEEP);
    expectCalls("poll after");
    aeProcessEvents(loop, AE_CALL_BEFORE_SLEEP | AE_CALL_AFTER_SLEEP);
    expectCalls("");
}

TEST(nullRemovesThem, "a hook is called without checking that there is one") {
    setHooks();
    aeSetBeforeSleepProc(loop, NULL);
    aeSetAfterSleepProc(loop, NULL);
    expectEqual(aeProcessEvents(loop, WITH_HOOKS | AE_DONT_WAIT), 0);
    expectCalls("poll");
}

TEST(afterSleepFollowsASignal, "an interrupted poll ends the turn early") {
    setHooks();
    arm(0, runOnce, "timer");
    spy.nextError = EINTR;
    aeProcessEvents(loop, WITH_HOOKS);
    expectCalls("before poll after timer");
}

static void armTimer(aeEventLoop *loop) {
    arm(5, runOnce, "early");
}

TEST(timerFromBeforeSleepCounts, "the timeout is worked out before beforesleep runs") {
    arm(100, runOnce, "late");
    aeSetBeforeSleepProc(loop, armTimer);
    aeProcessEvents(loop, WITH_HOOKS);
    expectEqual(spy.timeoutMs, 5);
    expectCalls("early");
}

static void forbidWaiting(aeEventLoop *loop) {
    aeSetDontWait(loop, 1);
}

TEST(dontWaitFromBeforeSleepCounts, "the timeout is worked out before beforesleep runs") {
    arm(100, runOnce, "late");
    aeSetBeforeSleepProc(loop, forbidWaiting);
    aeProcessEvents(loop, WITH_HOOKS);
    expectEqual(spy.timeoutMs, 0);
}

TEST(dontWaitLastsUntilCleared, "a turn clears the setting, or aeSetDontWait cannot") {
    arm(100, runOnce, "late");
    aeSetDontWait(loop, 1);
    turn();
    turn();
    expectEqual(spy.timeoutMs, 0);
    aeSetDontWait(loop, 0);
    turn();
    expectEqual(spy.timeoutMs, 100);
}

static int victim;

static void replaceVictim(aeEventLoop *loop) {
    aeDeleteFileEvent(loop, victim, AE_READABLE);
    watch(copyTo(quietPair().ours, victim), AE_READABLE, onRead);
}

TEST(afterSleepMayDelete, "what is ready is noted only after aftersleep has run") {
    victim = readySocket();
    watch(victim, AE_READABLE, onRead);
    aeSetAfterSleepProc(loop, replaceVictim);
    expectEqual(aeProcessEvents(loop, WITH_HOOKS), 0);
    expectCalls("");
}
