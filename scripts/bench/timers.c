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

static const char *describeJob(Job job) {
    if (!isInstalled(programFor(job.library))) return "not installed";
    showStatus(formatText("%s: %s with %d timers", job.library, job.operation, job.timers));
    Samples samples = {0};
    for (int run = 0; run < 3; run++) addSample(&samples, measureJob(&job));
    return formatFigure(median(&samples));
}

static void publishOperation(const char *operation, const char *name, const char *title) {
    const char *libraries[] = {"05", "06", "libev"};
    Table table = {.name = name, .title = title};
    addCells(&table, (const char *[]){"Timers", "05 list", "06 heap", "libev", NULL});
    for (int timers = 1; timers <= MOST_TIMERS; timers *= 10) {
        addRow(&table, formatCount(timers));
        for (int i = 0; i < COUNT_OF(libraries); i++)
            addCell(&table, describeJob((Job){libraries[i], operation, timers}));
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
    addRatioRow(work, &sides[0], &sides[1], limit);
}

void targetTimers(void) {
    compareWith("libev", "turn", "Idle turn, 100,000 timers", 1.5);
    compareWith("libev", "rearm", "Re-arm, 100,000 timers", 1.5);
    compareWith("libev-fresh", "rearm", "Re-arm, both read the clock", 0);
}
