/* What a process costs, seen from outside. Linux tells all through /proc; elsewhere `ps` tells
 * some. A figure that cannot be had is UNKNOWN, which is negative. */
#ifndef COMMON_STATS_H
#define COMMON_STATS_H

#include <stdbool.h>
#include <sys/types.h>

#define UNKNOWN (-1)

/* Asked as the program runs, so that `make test-mac` can take Linux down the other paths. */
bool onLinux(void);

double cpuSeconds(pid_t pid); /* user and system, all threads */
long residentBytes(pid_t pid);
long virtualBytes(pid_t pid);
long threadCount(pid_t pid);
long descriptorCount(pid_t pid);
long contextSwitches(pid_t pid);    /* voluntary or not, summed over the threads now alive */
long switchesOfThread(long thread); /* Linux only */
/* Threads that are running or waiting for a CPU. One that spins counts, however busy the machine.
 */
long runnableThreads(pid_t pid);
/* 0 if it has no child, or several. */
pid_t onlyChild(pid_t pid);

#endif
