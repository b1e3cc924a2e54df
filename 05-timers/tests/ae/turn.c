/* Descriptors and timers in one turn, and the flags that choose between them. */
#include "harness.h"

TEST(filesBeforeTimers, "timers run first, or are left out of the count") {
    arm(0, runOnce, "timer");
    arm(0, runOnce, "timer");
    watch(readySocket(), AE_READABLE, onRead);
    expectEqual(turn(), 3);
    expectCalls("read timer timer");
}

TEST(filesOnly, "timers run, or shorten the sleep, without AE_TIME_EVENTS") {
    arm(0, runOnce, "timer");
    watch(readySocket(), AE_READABLE, onRead);
    expectEqual(aeProcessEvents(loop, AE_FILE_EVENTS), 1);
    expectEqual(spy.timeoutMs, -1);
    expectCalls("read");
}

TEST(timersOnly, "file handlers run without AE_FILE_EVENTS") {
    arm(0, runOnce, "timer");
    watch(readySocket(), AE_READABLE, onRead);
    expectEqual(aeProcessEvents(loop, AE_TIME_EVENTS), 1);
    expectCalls("timer");
}

TEST(timersOnlyWithNone, "the turn sleeps although nothing could wake it") {
    expectEqual(aeProcessEvents(loop, AE_TIME_EVENTS), 0);
}

TEST(dontWaitBeatsTimer, "the timers are asked for a timeout in spite of AE_DONT_WAIT") {
    arm(10, runOnce, "timer");
    expectEqual(turnWithoutWaiting(), 0);
    expectEqual(spy.timeoutMs, 0);
}
