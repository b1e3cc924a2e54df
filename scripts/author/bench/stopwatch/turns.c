/* Times each turn of stage 06 from its first sync on, and prints the longest as the server exits.
 * Its server.c is compiled to call these two functions in place of the ones that they wrap. */
#include "../../../../06-redis-loop/redis/base/clock.h"
#include "../../../../06-redis-loop/redis/redis.h"

#include <fcntl.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* In seconds. `unqueued` is the wall clock, less the time spent waiting for a core. */
typedef struct Times {
    double cpu, unqueued, wall;
} Times;

static Times atStart, longestFork, longestOther;
static pid_t childAtStart;

static double secondsOn(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

/* Only Linux tells. Elsewhere it is 0. */
static double secondsQueued(void) {
    static int fd;
    if (!fd) fd = open("/proc/self/schedstat", O_RDONLY);
    char text[128] = "", *second;
    if (pread(fd, text, sizeof text - 1, 0) <= 0) return 0;
    strtod(text, &second);
    return strtod(second, NULL) / 1e9;
}

/* Losing the core between two readings would set the clocks at odds, so then we read again. */
static Times readTimes(void) {
    for (;;) {
        double queued = secondsQueued();
        double cpu = secondsOn(CLOCK_THREAD_CPUTIME_ID), wall = secondsOn(CLOCK_MONOTONIC);
        if (secondsQueued() == queued) return (Times){cpu, wall - queued, wall};
    }
}

void startTurn(void) {
    atStart = readTimes();
    childAtStart = child.pid;
    noteWakingUp();
}

static void keepLonger(double *longest, double seconds) {
    if (seconds > *longest) *longest = seconds;
}

void endTurn(void) {
    noteFallingAsleep();
    if (!child.forkNs && !stream.isReplica) return;
    Times atEnd = readTimes();
    Times *longest = child.pid && child.pid != childAtStart ? &longestFork : &longestOther;
    keepLonger(&longest->cpu, atEnd.cpu - atStart.cpu);
    keepLonger(&longest->unqueued, atEnd.unqueued - atStart.unqueued);
    keepLonger(&longest->wall, atEnd.wall - atStart.wall);
}

__attribute__((destructor)) static void printLongest(void) {
    printf("fork: %f %f %f\n", longestFork.cpu, longestFork.unqueued, longestFork.wall);
    printf("other: %f %f %f\n", longestOther.cpu, longestOther.unqueued, longestOther.wall);
}
