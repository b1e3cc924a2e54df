/* Monotonic time, in seconds. */
#ifndef COMMON_CLOCK_H
#define COMMON_CLOCK_H

#include <stdbool.h>

/* How long to wait for something that should happen at once. Only a failure waits this long. */
#define PATIENCE 10.0

double nowSeconds(void);
void sleepSeconds(double seconds);

/* Evaluates `condition` every few milliseconds. True once it holds, false if time runs out. */
#define WAIT_UNTIL(condition, seconds)                                                             \
    ({                                                                                             \
        double waitDeadline = nowSeconds() + (seconds);                                            \
        bool waitIsOver = (condition);                                                             \
        while (!waitIsOver && nowSeconds() < waitDeadline) {                                       \
            sleepSeconds(0.005);                                                                   \
            waitIsOver = (condition);                                                              \
        }                                                                                          \
        waitIsOver;                                                                                \
    })

#endif
