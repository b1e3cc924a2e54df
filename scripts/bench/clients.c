/* The same echo work on several servers, as the number of active or idle clients grows. */
#include "../load/format.h"
#include "benchmarks.h"
#include "measure.h"
#include "table.h"

#include <string.h>

#define ACTIVE_AMONG_IDLE 50

/* A grid of measurements: a column for each server, a row for each number of clients. */
typedef struct Sweep {
    bool variesIdle;
    const ServerKind *kinds[MAX_COLUMNS]; /* up to a NULL */
    int counts[MAX_ROWS];                 /* up to a 0 */
    Figures figures[MAX_ROWS][MAX_COLUMNS];
} Sweep;

/* With a low ulimit -n the last row is as many clients as fit. */
static void fitCounts(Sweep *sweep) {
    for (int row = 0; sweep->counts[row]; row++) {
        int fitting = fitClients(sweep->counts[row], sweep->variesIdle ? ACTIVE_AMONG_IDLE : 0);
        if (fitting < sweep->counts[row]) sweep->counts[row + 1] = 0;
        sweep->counts[row] = fitting;
    }
}

static void runSweep(Sweep *sweep) {
    fitCounts(sweep);
    for (int row = 0; sweep->counts[row]; row++) {
        /* A server that fell short would again, and finding out takes a while: keep its excuse. */
        if (row > 0) memcpy(sweep->figures[row], sweep->figures[row - 1], sizeof sweep->figures[0]);
        int count = sweep->counts[row];
        Work work = sweep->variesIdle ? (Work){"", ACTIVE_AMONG_IDLE, count} : (Work){"", count, 0};
        measureInTurns(sweep->kinds, work, sweep->figures[row]);
    }
}

static void publish(const Sweep *sweep, Metric metric, const char *name, const char *title) {
    Table table = {.name = name, .title = title};
    addRow(&table, sweep->variesIdle ? "Idle clients" : "Clients");
    for (int column = 0; sweep->kinds[column]; column++)
        addCell(&table, sweep->kinds[column]->name);
    for (int row = 0; sweep->counts[row]; row++) {
        addRow(&table, formatCount(sweep->counts[row]));
        for (int column = 0; sweep->kinds[column]; column++)
            addCell(&table, describeFigure(&sweep->figures[row][column], metric));
    }
    publishTable(&table);
}

void benchActiveClients(void) {
    Sweep sweep = {.kinds = {&stage01, &stage02, &stage03, &stage04, &stage05, &stage06},
                   .counts = {1, 10, 100, 1000, 10000}};
    runSweep(&sweep);
    publish(&sweep, CPU, "active-cpu", "Active clients: server CPU per request, µs");
    publish(&sweep, THROUGHPUT, "active-throughput", "Active clients: requests a second");
    publish(&sweep, SWITCHES, "active-switches", "Active clients: context switches per request");
    publish(&sweep, P50, "active-p50", "Active clients: median latency, µs");
    publish(&sweep, P99, "active-p99", "Active clients: p99 latency, µs");
}

void benchIdleClients(void) {
    /* 900 leaves the active clients room under select's limit of 1,024 descriptors. */
    Sweep sweep = {.variesIdle = true,
                   .kinds = {&stage02, &stage04Select, &stage04Poll, &stage04Native},
                   .counts = {10, 100, 900, 3000, 10000}};
    runSweep(&sweep);
    publish(&sweep, CPU, "idle-cpu", "50 active among idle clients: server CPU per request, µs");
    publish(&sweep, THROUGHPUT, "idle-throughput",
            "50 active among idle clients: requests a second");
}
