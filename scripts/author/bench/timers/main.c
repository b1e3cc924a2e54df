/* Usage: timers-LIBRARY turn|rearm COUNT
 * Prints the microseconds of CPU that one operation takes while COUNT timers are pending. */
#include "library.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define HOUR_MS 3600000
#define REARMS_PER_TURN 64
#define SHORTEST_RUN 0.1 /* long enough to take in several sweeps of 100,000 timers */

static int timerCount;

/* The same sequence for every library, and far cheaper than what is measured. */
static int randomBelow(int limit) {
    static uint64_t state;
    state = state * 6364136223846793005U + 1;
    return (int)(((state >> 32) * limit) >> 32);
}

static void armAtRandom(int number) {
    armTimer(number, HOUR_MS + randomBelow(HOUR_MS));
}

static void runTurns(long count) {
    for (long i = 0; i < count; i++) turnWithoutWaiting();
}

/* A library may put off part of a cancellation until its next turn, so turns are paid for too. */
static void runRearms(long count) {
    for (long i = 1; i <= count; i++) {
        int number = randomBelow(timerCount);
        cancelTimer(number);
        armAtRandom(number);
        if (i % REARMS_PER_TURN == 0) turnWithoutWaiting();
    }
}

static double cpuSecondsUsed(void) {
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return used.tv_sec + used.tv_nsec / 1e9;
}

/* Doubles the work until it takes long enough to time. The shorter runs are the warm-up. */
static double secondsEach(void (*run)(long count)) {
    for (long count = REARMS_PER_TURN;; count *= 2) {
        double start = cpuSecondsUsed();
        run(count);
        double seconds = cpuSecondsUsed() - start;
        if (seconds >= SHORTEST_RUN) return seconds / count;
    }
}

int main(int argc, char **argv) {
    timerCount = argc == 3 ? atoi(argv[2]) : 0;
    if (timerCount < 1 || timerCount > MAX_TIMERS) {
        fprintf(stderr, "Usage: %s turn|rearm COUNT (1 to %d)\n", argv[0], MAX_TIMERS);
        return 1;
    }
    int silentPipe[2];
    if (pipe(silentPipe) < 0) abort();
    createLoop(silentPipe[0]);
    for (int number = 0; number < timerCount; number++) armAtRandom(number);
    void (*run)(long count) = strcmp(argv[1], "turn") == 0 ? runTurns : runRearms;
    printf("%.4f\n", 1e6 * secondsEach(run));
    return 0;
}
