/* The real clock and real sleeps. A busy machine may make a timer late, so only "early" fails. */
#include "harness.h"

#include <time.h>

static long long monotonicNs(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

TEST(isMonotonic, "aeNowNs reads the date, or does not count in nanoseconds") {
    spy.realTime = true;
    long long before = monotonicNs(), now = aeNowNs(), after = monotonicNs();
    expectBetween(now, before, after);
}

static void expectOneSleep(int flags) {
    long long start = monotonicNs();
    arm(5, runOnce, "timer");
    int turns = 1;
    while (aeProcessEvents(loop, flags) == 0) turns++;
    expectTrue(monotonicNs() - start >= 5 * AE_NS_PER_MS);
    expectBetween(turns, 1, 2); /* some kernels wake a little early */
    expectCalls("timer");
}

TEST(backendSleeps, "the backend converts the timeout to the wrong unit") {
    spy.realTime = true;
    expectOneSleep(AE_ALL_EVENTS);
}

TEST(timersOnlySleeps, "a ready descriptor that nobody handles ends the sleep: a spin") {
    spy.realTime = true;
    watch(readySocket(), AE_READABLE, onRead);
    expectOneSleep(AE_TIME_EVENTS);
}

TEST(backendTakesIntMax, "the backend overflows, or the kernel refuses, a long timeout") {
    spy.realTime = true;
    arm(INT_MAX, runOnce, "timer");
    watch(readySocket(), AE_READABLE, onRead);
    expectEqual(turn(), 1);
    expectCalls("read");
}
