/* Calling aeProcessEvents from inside a callback. */
#include "harness.h"

/* The read fails if the handler is called for a byte that a nested turn has taken. */
static void consumeAndNest(aeEventLoop *loop, int fd, void *clientData, int mask) {
    char byte;
    expectEqual(read(fd, &byte, 1), 1);
    noteCall("(");
    turnWithoutWaiting();
    noteCall(")");
}

TEST(eventFiresOnce, "the outer turn goes on with events that the inner one has handled") {
    for (int i = 0; i < 3; i++) watch(readySocket(), AE_READABLE, consumeAndNest);
    turn();
    expectCalls("( ( ( ) ) )");
}

static void drainBothAndNest(aeEventLoop *loop, int fd, void *fds, int mask) {
    char byte;
    for (int i = 0; i < 2; i++) expectEqual(read(((int *)fds)[i], &byte, 1), 1);
    noteCall("drain");
    expectEqual(turnWithoutWaiting(), 0);
}

TEST(staleReadinessIsDropped, "what the outer poll found outlives the inner poll") {
    int fds[2] = {readySocket(), readySocket()};
    for (int i = 0; i < 2; i++) aeCreateFileEvent(loop, fds[i], AE_READABLE, drainBothAndNest, fds);
    turn();
    for (int i = 0; i < 2; i++) aeCreateFileEvent(loop, fds[i], AE_WRITABLE, onWrite, fds);
    turn();
    expectCalls("drain write write");
}

static void nestTimers(aeEventLoop *loop, int fd, void *clientData, int mask) {
    noteCall("read");
    aeProcessEvents(loop, AE_TIME_EVENTS | AE_DONT_WAIT);
}

TEST(timersOnlyKeepsOuterEvents, "a nested turn that does not poll discards the outer's events") {
    for (int i = 0; i < 2; i++) watch(readySocket(), AE_READABLE, nestTimers);
    arm(0, runOnce, "timer");
    turn();
    expectCalls("read timer read");
}

static int nest(aeEventLoop *loop, long long id, void *name) {
    noteCall("(");
    turn();
    noteCall(")");
    return AE_NOMORE;
}

TEST(timerIsNotReentered, "a running timer still counts as due, for running or for the timeout") {
    arm(0, nest, "outer");
    arm(20, runOnce, "inner");
    turn();
    expectEqual(spy.timeoutMs, 20);
    expectCalls("( inner )");
}

TEST(outerSkipsWhatInnerRan, "the outer turn works from a list made before the inner one") {
    arm(0, nest, "outer");
    arm(1, runEveryTurn, "inner");
    passMs(1);
    turn();
    expectCalls("( inner )");
}

static int deleteOuter(aeEventLoop *loop, long long id, void *outer) {
    expectEqual(aeDeleteTimeEvent(loop, *(long long *)outer), AE_OK);
    return runOnce(loop, id, "delete");
}

TEST(runningTimerIsNotFinalized, "the inner turn frees a deleted timer that is still running") {
    long long outer = armWithFinalizer(0, nest, "outer");
    aeCreateTimeEvent(loop, 1, deleteOuter, &outer, NULL);
    turn();
    turnWithoutWaiting();
    expectCalls("( delete ) ~outer");
}

static void finalizeAndNest(aeEventLoop *loop, void *name) {
    onFinalize(loop, name);
    turnWithoutWaiting();
}

TEST(finalizerIsNotReentered, "a timer is unlinked only after its finalizer has returned") {
    aeCreateTimeEvent(loop, 0, runOnce, "a", finalizeAndNest);
    turn();
    expectCalls("a ~a");
}
