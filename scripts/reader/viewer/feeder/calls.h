/* The system calls in which a server's thread is likely to sleep. */
#ifndef CALLS_H
#define CALLS_H

#include <stdbool.h>

typedef struct systemCall {
    long number;
    const char *name;
    bool takesDescriptor; /* as its first argument */
} systemCall;

/* One that is not in the list is named "other". */
systemCall callWithNumber(long number);

#endif
