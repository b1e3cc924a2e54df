/* Runs the program in timers/, which is built once for each timer library. */
#include "../../reader/load/format.h"
#include "benchmarks.h"
#include "comparison.h"

#include <stdlib.h>

enum { ROUNDS = 9, MOST_TIMERS = 100000, ROWS = 6 /* 1, 10 and so on, to MOST_TIMERS */ };
enum { LIST, HEAP, LIBEV, LIBEV_FRESH, LIBRARIES };

static const char *const builds[] = {"05", "06", "libev", "libev-fresh"};
static const char *const names[] = {"05 list", "06 heap", "libev", "libev with clock"};

typedef struct Job {
    int library, timers;
    const char *operation;
} Job;

static double measureJob(const void *subject) {
    const Job *job = subject;
    const char *argv[] = {formatText("build/timers-%s", builds[job->library]), job->operation,
                          formatText("%d", job->timers), NULL};
    return isInstalled(argv[0]) ? strtod(runOn(SERVER_CORES, argv), NULL) : UNKNOWN;
}

/* Measures the first `columns` libraries, and leaves the samples for MOST_TIMERS in `lastRow`. */
static void publishOperation(Table *table, const char *operation, int columns, Side lastRow[]) {
    Job jobs[ROWS * LIBRARIES];
    Side sides[ROWS * LIBRARIES];
    for (int i = 0; i < ROWS * columns; i++) {
        jobs[i] = (Job){i % columns, i < columns ? 1 : 10 * jobs[i - columns].timers, operation};
        sides[i] = (Side){.name = names[i % columns], .subject = &jobs[i]};
    }
    alternate(sides, ROWS * columns, ROUNDS, measureJob);

    addRow(table, "Timers");
    for (int i = 0; i < columns; i++) addCell(table, names[i]);
    for (int i = 0; i < ROWS * columns; i++) {
        if (i % columns == 0) addRow(table, formatCount(jobs[i].timers));
        double figure = median(&sides[i].samples);
        addCell(table, figure < 0 ? "not installed" : formatFigure(figure));
        lastRow[i % columns].samples = sides[i].samples;
    }
    publishTable(table);
}

void benchTimers(void) {
    Side turns[LIBRARIES] = {0}, rearms[LIBRARIES] = {0};
    Table table = {.name = "timers-turn", .title = "Timers: an idle turn, µs"};
    publishOperation(&table, "turn", LIBEV + 1, turns);
    table = (Table){.name = "timers-rearm", .title = "Timers: cancel one and arm it again, µs"};
    publishOperation(&table, "rearm", LIBRARIES, rearms);

    table = (Table){.name = "timers-libev", .title = "100,000 timers: stage 06's CPU over libev's"};
    addCells(&table, (const char *[]){"Work", "06 over libev", "Middle half", NULL});
    addRow(&table, "An idle turn");
    addRatioCells(&table, &turns[HEAP], &turns[LIBEV]);
    addRow(&table, "A re-arm");
    addRatioCells(&table, &rearms[HEAP], &rearms[LIBEV]);
    addRow(&table, "A re-arm, if libev also reads the clock");
    addRatioCells(&table, &rearms[HEAP], &rearms[LIBEV_FRESH]);
    publishTable(&table);
}
