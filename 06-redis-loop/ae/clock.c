/* The loop's only source of time. It has a file to itself so that tests can link another. */
#include "ae.h"

#include <time.h>

long long aeNowNs(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec; /* LL, since tv_sec may have only 32 bits */
}
