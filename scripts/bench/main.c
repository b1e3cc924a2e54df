/* Usage: build/bench SUITE [NAME...], from the top folder. docs/performance.md has the method. */
#include "../load/crowd.h"
#include "benchmarks.h"
#include "duel.h"
#include "programs.h"

#include <stdio.h>
#include <string.h>

#define CLIENTS_NEEDED 10050
#define FEWEST_CLIENTS 100

typedef struct Benchmark {
    const char *suite, *name;
    void (*run)(void);
} Benchmark;

static const Benchmark benchmarks[] = {
    {"bench", "active", benchActiveClients},
    {"bench", "idle", benchIdleClients},
    {"bench", "memory", benchMemory},
    {"bench", "timers", benchTimers},
    {"bench", "group-commit", benchGroupCommit},
    {"bench-targets", "pipelined", targetPipelined},
    {"bench-targets", "unpipelined", targetUnpipelined},
    {"bench-targets", "memory", targetMemory},
    {"bench-targets", "timers", targetTimers},
    {"bench-targets", "echo", targetEcho},
    {"bench-targets", "system-calls", countSystemCalls},
    {"bench-targets", "snapshot", timeSnapshotTurns},
};

static const Benchmark *findBenchmark(const char *suite, const char *name) {
    const char *choices = "the choices are";
    for (int i = 0; i < COUNT_OF(benchmarks); i++) {
        if (strcmp(benchmarks[i].suite, suite) != 0) continue;
        if (strcmp(benchmarks[i].name, name) == 0) return &benchmarks[i];
        choices = formatText("%s %s", choices, benchmarks[i].name);
    }
    abandon(formatText("there is no benchmark '%s'", name), choices);
}

static void prepareMachine(void) {
    int room = roomForClients();
    if (room < FEWEST_CLIENTS) abandon("too few descriptors", "raise ulimit -n");
    if (room < CLIENTS_NEEDED)
        printf("ulimit -n leaves room for %d clients, so the tables stop there.\n\n", room);
    if (!divideCores()) printf("Server and clients cannot be pinned to different cores here.\n\n");
}

int main(int argc, char **argv) {
    if (argc < 2 || (strcmp(argv[1], "bench") != 0 && strcmp(argv[1], "bench-targets") != 0))
        abandon("usage", "build/bench bench|bench-targets [NAME...]");
    const char *suite = argv[1];
    for (int i = 2; i < argc; i++) findBenchmark(suite, argv[i]); /* refuse before running any */
    char path[64];
    snprintf(path, sizeof path, "build/%s.tsv", suite);
    if (!openResults(path)) abandon("cannot write", path);
    prepareMachine();

    for (int i = 2; i < argc; i++) findBenchmark(suite, argv[i])->run();
    for (int i = 0; argc == 2 && i < COUNT_OF(benchmarks); i++)
        if (strcmp(benchmarks[i].suite, suite) == 0) benchmarks[i].run();
    publishTargets();
    printf("These results are also in %s.\n", path);
    return 0;
}
