/* Usage: build/bench SUITE [NAME...] [--peers PROGRAM...], from the top folder.
 * docs/performance.md has the method. */
#include "benchmarks.h"

#include <stdio.h>
#include <string.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))
#define CLIENTS_NEEDED 10050
#define FEWEST_CLIENTS 100

/* A suite is named after its make target. */
typedef enum Suite { STAGES = 1, COMPARISONS = 2, BOTH = STAGES | COMPARISONS } Suite;

static const char *const suiteNames[] = {
    [STAGES] = "bench", [COMPARISONS] = "bench-targets", [BOTH] = "bench-record"};

typedef struct Benchmark {
    Suite suite;
    const char *name;
    void (*run)(void);
} Benchmark;

static const Benchmark benchmarks[] = {
    {STAGES, "active", benchActiveClients},
    {STAGES, "idle", benchIdleClients},
    {STAGES, "memory", benchMemory},
    {BOTH, "timers", benchTimers},
    {STAGES, "group-commit", benchGroupCommit},
    {COMPARISONS, "unpipelined", compareUnpipelined},
    {COMPARISONS, "pipelined", comparePipelined},
    {COMPARISONS, "memory", compareKeys},
    {COMPARISONS, "echo", compareEcho},
    {COMPARISONS, "system-calls", countSystemCalls},
    {COMPARISONS, "snapshot", timeSnapshotTurns},
};

static Suite findSuite(const char *name) {
    for (Suite suite = STAGES; name && suite <= BOTH; suite++)
        if (strcmp(suiteNames[suite], name) == 0) return suite;
    abandon("usage", "build/bench bench|bench-targets|bench-record [NAME...] [--peers PROGRAM...]");
}

static void choose(bool chosen[], Suite suite, const char *name) {
    const char *choices = "the choices are";
    bool found = false;
    for (int i = 0; i < COUNT_OF(benchmarks); i++) {
        if (!(benchmarks[i].suite & suite)) continue;
        if (strcmp(benchmarks[i].name, name) == 0) found = chosen[i] = true;
        const char *choice = formatText(" %s", benchmarks[i].name);
        choices = formatText("%s%s", choices, strstr(choices, choice) ? "" : choice);
    }
    if (!found) abandon(formatText("there is no benchmark '%s'", name), choices);
}

static void prepareMachine(void) {
    int room = roomForClients();
    if (room < FEWEST_CLIENTS) abandon("too few descriptors", "raise ulimit -n");
    if (room < CLIENTS_NEEDED)
        printf("ulimit -n leaves room for %d clients, so the tables stop there.\n\n", room);
    if (!divideCores()) printf("Server and clients cannot be pinned to different cores here.\n\n");
}

int main(int argc, char **argv) {
    Suite suite = findSuite(argv[1]);
    bool chosen[COUNT_OF(benchmarks)] = {0};
    int next = 2;
    while (next < argc && strcmp(argv[next], "--peers") != 0) choose(chosen, suite, argv[next++]);
    bool wholeSuite = next == 2;
    while (++next < argc) addPeer(argv[next]);
    char path[64];
    snprintf(path, sizeof path, "build/%s.tsv", suiteNames[suite]);
    openResults(path);
    prepareMachine();

    for (int i = 0; i < COUNT_OF(benchmarks); i++)
        if (chosen[i] || (wholeSuite && benchmarks[i].suite & suite)) benchmarks[i].run();
    printf("These results are also in %s.\n", path);
    return 0;
}
