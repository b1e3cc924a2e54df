/* Runs the program in timers/, which is built once for each timer library. */
#include "../load/format.h"
#include "benchmarks.h"
#include "duel.h"
#include "programs.h"

#include <stdlib.h>

#define MOST_TIMERS 100000

typedef struct Job {
    const char *library, *operation;
    int timers;
} Job;

static const char *programFor(const char *library) {
    return formatText("build/timers-%s", library);
}

static double measureJob(const void *subject) {
    const Job *job = subject;
    const char *argv[] = {programFor(job->library), job->operation, formatText("%d", job->timers),
                          NULL};
    return strtod(runOn(SERVER_CORES, argv), NULL);
}

static void publishOperation(const char *operation, const char *name, const char *title) {
    enum { ROWS = 6 };
    const char *libraries[] = {"05", "06", "libev"};
    int columns = isInstalled(programFor("libev")) ? 3 : 2;
    Job jobs[ROWS * 3];
    Side sides[ROWS * 3];
    for (int i = 0; i < ROWS * columns; i++) {
        jobs[i] = (Job){libraries[i % columns], operation,
                        i < columns ? 1 : 10 * jobs[i - columns].timers};
        sides[i] = (Side){.name = jobs[i].library, .subject = &jobs[i]};
    }
    alternate(sides, ROWS * columns, 3, measureJob);

    Table table = {.name = name, .title = title};
    addCells(&table, (const char *[]){"Timers", "05 list", "06 heap", "libev", NULL});
    for (int i = 0; i < ROWS * columns; i++) {
        if (i % columns == 0) addRow(&table, formatCount(jobs[i].timers));
        addCell(&table, formatFigure(median(&sides[i].samples)));
        if (columns == 2 && i % 2) addCell(&table, "not installed");
    }
    publishTable(&table);
}

void benchTimers(void) {
    publishOperation("turn", "timers-turn", "Timers: an idle turn, µs");
    publishOperation("rearm", "timers-rearm", "Timers: cancel one and arm it again, µs");
}

static void compareWith(const char *peer, const char *operation, const char *work, double limit) {
    if (!isInstalled(programFor(peer))) {
        addSkippedRow(work, "no libev");
        return;
    }
    Job ourJob = {"06", operation, MOST_TIMERS}, peerJob = {peer, operation, MOST_TIMERS};
    Side sides[] = {{.name = "06", .subject = &ourJob}, {.name = "libev", .subject = &peerJob}};
    alternate(sides, COUNT_OF(sides), 13, measureJob);
    addRatioRow(work, &sides[0], &sides[1], limit, "µs");
}

void targetTimers(void) {
    compareWith("libev", "turn", "Idle turn, 100,000 timers", 1.5);
    compareWith("libev", "rearm", "Re-arm, 100,000 timers", 1.1);
    compareWith("libev-fresh", "rearm", "Re-arm, both read the clock", 0);
    Side longest = {.name = "06", .subject = &(Job){"06", "longest", MOST_TIMERS}};
    alternate(&longest, 1, 5, measureJob);
    addAmountRow("Longest call, 100,000 timers", median(&longest.samples), 5000, "µs");
}
