/* Runs the program in timers/, which is built once for each timer library. */
#include "benchmarks.h"

#include <stdlib.h>

enum { ROUNDS = 9 };
enum { LIST, HEAP, LIBEV, LIBEV_FRESH };

static const Program list = {.name = "05 list", .path = "build/timers-05"};
static const Program heap = {.name = "06 heap", .path = "build/timers-06"};
static const Program libev = {.name = "libev", .path = "build/timers-libev"};
static const Program libevFresh = {.name = "libev with clock", .path = "build/timers-libev-fresh"};

static const char *measure(const char *operation, const char *path, int timers, double figures[]) {
    const char *argv[] = {path, operation, formatText("%d", timers), NULL};
    figures[0] = strtod(runOn(SERVER_CORES, argv), NULL);
    return NULL;
}

static const char *measureTurn(const Program *program, int timers, double figures[]) {
    return measure("turn", program->path, timers, figures);
}

static const char *measureRearm(const Program *program, int timers, double figures[]) {
    return measure("rearm", program->path, timers, figures);
}

void benchTimers(void) {
    const int *counts = COUNTS(1, 10, 100, 1000, 10000, 100000);
    Grid turns = runTrials(PROGRAMS(&list, &heap, &libev), counts, ROUNDS, measureTurn);
    addSweep(&turns, "Timers", 0);
    publish("timers-turn", "Timers: an idle turn, µs");
    Grid rearms =
        runTrials(PROGRAMS(&list, &heap, &libev, &libevFresh), counts, ROUNDS, measureRearm);
    addSweep(&rearms, "Timers", 0);
    publish("timers-rearm", "Timers: cancel one and arm it again, µs");

    const Trial *turn = turns.at[turns.counts - 1], *rearm = rearms.at[rearms.counts - 1];
    addRow("Work\t06 over libev\tMiddle half");
    addRow("An idle turn");
    addRatio(&turn[HEAP], &turn[LIBEV]);
    addRow("A re-arm");
    addRatio(&rearm[HEAP], &rearm[LIBEV]);
    addRow("A re-arm, if libev also reads the clock");
    addRatio(&rearm[HEAP], &rearm[LIBEV_FRESH]);
    publish("timers-libev", "100,000 timers: stage 06's CPU over libev's");
}
