/* Times each turn of stage 06 from its first sync on, and prints the longest as the server exits.
 * Its server.c is compiled to call these two functions in place of the ones that they wrap. */
#include "../../../../06-redis-loop/redis/base/clock.h"
#include "../../../../06-redis-loop/redis/redis.h"

#include <time.h>

typedef struct Times {
    double cpu, wall; /* in milliseconds */
} Times;

static Times atStart, longestFork, longestOther;
static pid_t childAtStart;

static double millisecondsOn(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

void startTurn(void) {
    atStart = (Times){millisecondsOn(CLOCK_THREAD_CPUTIME_ID), millisecondsOn(CLOCK_MONOTONIC)};
    childAtStart = child.pid;
    noteWakingUp();
}

void endTurn(void) {
    noteFallingAsleep();
    if (!child.forkNs && !stream.isReplica) return;
    double cpu = millisecondsOn(CLOCK_THREAD_CPUTIME_ID) - atStart.cpu;
    double wall = millisecondsOn(CLOCK_MONOTONIC) - atStart.wall;
    Times *longest = child.pid && child.pid != childAtStart ? &longestFork : &longestOther;
    if (cpu > longest->cpu) longest->cpu = cpu;
    if (wall > longest->wall) longest->wall = wall;
}

__attribute__((destructor)) static void printLongest(void) {
    printf("fork: %f %f\n", longestFork.cpu, longestFork.wall);
    printf("other: %f %f\n", longestOther.cpu, longestOther.wall);
}
