/* What the benchmark needs from a timer library. on_ae.c and on_libev.c each provide it. */
#ifndef LIBRARY_H
#define LIBRARY_H

#define MAX_TIMERS 1000000

/* The loop watches `silentFd`, so that a turn has to ask the kernel, as a server's would. */
void createLoop(int silentFd);

/* Timers are numbered by the caller. None may fire: the benchmark is over long before. */
void armTimer(int number, int milliseconds);
void cancelTimer(int number);

void turnWithoutWaiting(void);

#endif
