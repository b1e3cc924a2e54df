/* However a timer ends, its finalizer runs once. */
#include "harness.h"

static void deleteLoop(void) {
    aeDeleteEventLoop(loop);
    loop = NULL;
}

TEST(afterNoMore, "AE_NOMORE does not lead to the finalizer, or leads to it twice") {
    armWithFinalizer(0, runOnce, "a");
    for (int i = 0; i < 2; i++) turnWithoutWaiting();
    expectCalls("a ~a");
    deleteLoop();
    expectCalls("");
}

static int endQuietly(aeEventLoop *loop, long long id, void *name) {
    return AE_NOMORE;
}

TEST(othersStay, "taking out a timer that has ended loses the one beside it") {
    for (int i = 0; i < 2; i++) {
        arm(10, runOnce, "later");
        for (int j = 0; j < 2; j++) armWithFinalizer(0, endQuietly, "a");
    }
    for (int i = 0; i < 4; i++) turnWithoutWaiting();
    expectCalls("~a ~a ~a ~a");
    passMs(10);
    turnWithoutWaiting();
    expectCalls("later later");
}

TEST(afterDeletion, "aeDeleteTimeEvent should leave the finalizer to the next turn") {
    aeDeleteTimeEvent(loop, armWithFinalizer(0, runOnce, "a"));
    expectCalls("");
    expectEqual(turnWithoutWaiting(), 0);
    expectCalls("~a");
    deleteLoop();
    expectCalls("");
}

TEST(doesNotWaitOutASleep, "the timeout ignores a finalizer that is waiting to run") {
    aeDeleteTimeEvent(loop, armWithFinalizer(5000, runOnce, "a"));
    turn();
    expectEqual(spy.timeoutMs, 0);
    expectCalls("~a");
}

TEST(whenLoopIsDeleted, "aeDeleteEventLoop frees timers without finalizing them") {
    armWithFinalizer(10, runEvery10Ms, "a");
    turn();
    expectCalls("a");
    deleteLoop();
    expectCalls("~a");
}

TEST(whenDeletedAndThenLoopIs, "aeDeleteEventLoop forgets timers that await their finalizer") {
    aeDeleteTimeEvent(loop, armWithFinalizer(10, runOnce, "a"));
    deleteLoop();
    expectCalls("~a");
}

static int deleteSelfAndEnd(aeEventLoop *loop, long long id, void *name) {
    aeDeleteTimeEvent(loop, id);
    return runOnce(loop, id, name);
}

TEST(onceWhenEndedTwice, "deletion and AE_NOMORE each finalize the timer") {
    armWithFinalizer(0, deleteSelfAndEnd, "a");
    turn();
    deleteLoop();
    expectCalls("a ~a");
}

static void useLoop(aeEventLoop *loop, void *name) {
    onFinalize(loop, name);
    armWithFinalizer(10, runOnce, "heir");
    watch(quietPair().ours, AE_READABLE, onRead);
}

TEST(mayUseTheLoop, "a finalizer runs while the timers are half updated") {
    aeCreateTimeEvent(loop, 0, runOnce, "a", useLoop);
    turn();
    turn();
    expectCalls("a ~a heir ~heir");
}

TEST(mayUseADyingLoop, "aeDeleteEventLoop frees other parts first, or misses a new timer") {
    aeCreateTimeEvent(loop, 10, runOnce, "a", useLoop);
    deleteLoop();
    expectCalls("~a ~heir");
}
