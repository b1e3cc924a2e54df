/* The same echo work on several servers, as the number of active or idle clients grows. */
#include "../../reader/load/format.h"
#include "benchmarks.h"
#include "comparison.h"
#include "measure.h"

#define ACTIVE_AMONG_IDLE 50

/* A grid of measurements: a column for each server, a row for each number of clients. */
typedef struct Sweep {
    bool variesIdle;
    const ServerKind *kinds[MAX_COLUMNS]; /* up to a NULL */
    int counts[MAX_ROWS];                 /* up to a 0 */
    Work works[MAX_ROWS * MAX_COLUMNS];   /* row by row */
} Sweep;

/* With a low ulimit -n the last row is as many clients as fit. */
static void runSweep(Sweep *sweep) {
    Work *work = sweep->works;
    for (int row = 0; sweep->counts[row]; row++) {
        int count = fitClients(sweep->counts[row], sweep->variesIdle ? ACTIVE_AMONG_IDLE : 0);
        if (count < sweep->counts[row]) sweep->counts[row + 1] = 0;
        sweep->counts[row] = count;
        for (const ServerKind *const *kind = sweep->kinds; *kind; kind++)
            *work++ = (Work){*kind, "", .active = sweep->variesIdle ? ACTIVE_AMONG_IDLE : count,
                             .idle = sweep->variesIdle ? count : 0};
    }
    measureInTurns(sweep->works, work - sweep->works);
}

static void publish(const Sweep *sweep, Metric metric, const char *name, const char *title) {
    Table table = {.name = name, .title = title};
    addRow(&table, sweep->variesIdle ? "Idle clients" : "Clients");
    for (int column = 0; sweep->kinds[column]; column++)
        addCell(&table, sweep->kinds[column]->name);
    const Work *work = sweep->works;
    for (int row = 0; sweep->counts[row]; row++) {
        addRow(&table, formatCount(sweep->counts[row]));
        for (int column = 0; sweep->kinds[column]; column++)
            addCell(&table, describeFigure(&work++->figures, metric));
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

static double measureEcho(const void *kind) {
    return measureFreshServer(&(Work){kind, "", .active = 50}).of[CPU];
}

/* What the layers cost over stage 03's bare loop is too little to show in a few rounds. */
void compareEcho(void) {
    Table table = {.name = "echo", .title = "Echo with 50 clients: server CPU per request, µs"};
    compareServers(&table, (const ServerKind *[]){&stage06, &stage04, &stage03, NULL}, 33,
                   measureEcho);
}
