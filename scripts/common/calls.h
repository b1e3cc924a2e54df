/* The system call in which a thread sleeps, from Linux's /proc. Linux may show it only to an
 * ancestor of the thread's process. */
#ifndef COMMON_CALLS_H
#define COMMON_CALLS_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct SystemCall {
    long number;
    const char *name;     /* or "other", "running" if it is in none, or "hidden" if we cannot see */
    bool takesDescriptor; /* as its first argument */
    unsigned long arguments[4];
} SystemCall;

SystemCall callOfThread(pid_t pid, pid_t thread);
/* The first thread's call for a message, as in "read() on descriptor 4", or "". */
const char *sleepingCall(pid_t pid);

#endif
