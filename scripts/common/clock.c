#include "clock.h"

#include <errno.h>
#include <time.h>

double nowSeconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

void sleepSeconds(double seconds) {
    if (seconds <= 0) return;
    struct timespec left = {.tv_sec = (time_t)seconds};
    left.tv_nsec = (long)((seconds - left.tv_sec) * 1e9);
    while (nanosleep(&left, &left) < 0 && errno == EINTR) continue;
}
