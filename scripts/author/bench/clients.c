/* The load generator's work on several servers, as the number of active or idle clients grows. */
#include "benchmarks.h"

#include <stdio.h>

#define DURABLE "--appendonly yes --appendfsync always"
#define SECONDS_PER_RUN 0.2

enum { ROUNDS = 5, ACTIVE_AMONG_IDLE = 50 };
/* Times are in microseconds. CPU and context switches are the server's, for one request. */
enum { CPU, THROUGHPUT, P50, SWITCHES, PER_FSYNC };

static double countFsyncs(const Server *server) {
    int fd = connectTo(server->target.port);
    char line[128];
    double count;
    sendText(fd, "INFO persistence\r\n");
    do {
        if (!receiveLine(fd, line, sizeof line, PATIENCE)) abandon("INFO", "it has no aof_fsyncs");
    } while (sscanf(line, "aof_fsyncs:%lf", &count) != 1);
    resetConnection(fd);
    return count;
}

static void runClients(const Server *server, Crowd active, double figures[]) {
    Outcome outcome = loadServer(server, active, SECONDS_PER_RUN);
    double requests = outcome.latencies.count;
    figures[CPU] = 1e6 * outcome.serverCpuSeconds / requests;
    figures[THROUGHPUT] = requests / outcome.seconds;
    figures[P50] = 1e6 * latencyPercentile(&outcome.latencies, 50);
    figures[SWITCHES] = outcome.serverSwitches / requests;
    if (server->program == &stage06Redis) figures[PER_FSYNC] = requests / countFsyncs(server);
}

static const char *measure(Server server, int activeCount, int idleCount, double figures[]) {
    Crowd idle = gatherCrowd(&server.target, idleCount);
    Crowd active = gatherCrowd(&server.target, activeCount);
    int served = idle.count + active.count;
    if (served == 0) abandon(server.program->path, active.shortfall);
    if (served == idleCount + activeCount) runClients(&server, active, figures);
    dismissCrowd(&active);
    dismissCrowd(&idle);
    stopServer(&server);
    return served < idleCount + activeCount ? formatText("serves %s", formatCount(served)) : NULL;
}

static const char *measureActive(const Program *program, int count, double figures[]) {
    return measure(startServer(program, "", ""), count, 0, figures);
}

static const char *measureIdle(const Program *program, int count, double figures[]) {
    return measure(startServer(program, "", ""), ACTIVE_AMONG_IDLE, count, figures);
}

static const char *measureDurable(const Program *program, int count, double figures[]) {
    return measure(startServer(program, "", DURABLE), count, 0, figures);
}

void benchActiveClients(void) {
    Grid grid = runTrials(PROGRAMS(&stage01, &stage02, &stage03, &stage04, &stage05, &stage06),
                          fitClients(COUNTS(1, 10, 100, 1000, 10000), 0), ROUNDS, measureActive);
    addSweep(&grid, "Clients", CPU);
    publish("active-cpu", "Active clients: server CPU per request, µs");
    addSweep(&grid, "Clients", THROUGHPUT);
    publish("active-throughput", "Active clients: requests a second");
    addSweep(&grid, "Clients", SWITCHES);
    publish("active-switches", "Active clients: context switches per request");
    addSweep(&grid, "Clients", P50);
    publish("active-p50", "Active clients: median latency, µs");
}

void benchIdleClients(void) {
    /* 900 leaves the active clients room under select's limit of 1,024 descriptors. */
    Grid grid = runTrials(PROGRAMS(&stage02, &stage04Select, &stage04Poll, &stage04Native),
                          fitClients(COUNTS(10, 100, 900, 3000, 10000), ACTIVE_AMONG_IDLE), ROUNDS,
                          measureIdle);
    addSweep(&grid, "Idle clients", CPU);
    publish("idle-cpu", "50 active among idle clients: server CPU per request, µs");
    addSweep(&grid, "Idle clients", THROUGHPUT);
    publish("idle-throughput", "50 active among idle clients: requests a second");
}

void benchGroupCommit(void) {
    Grid grid = runTrials(PROGRAMS(&stage06Redis, &redisServer),
                          fitClients(COUNTS(1, 3, 10, 30, 100, 1000), 1), ROUNDS, measureDurable);
    addRow("Clients\t06 SETs per fsync\t06 SETs/s\tredis-server SETs/s");
    for (int row = 0; row < grid.counts; row++) {
        const Trial *ours = &grid.at[row][0], *theirs = &grid.at[row][1];
        addRow(formatCount(ours->count));
        addMedian(ours, PER_FSYNC);
        addMedian(ours, THROUGHPUT);
        addMedian(theirs, THROUGHPUT);
    }
    publish("group-commit", "Group commit: SET under " DURABLE);
}

/* What the layers cost over stage 03's bare loop is too little to show in a few rounds. */
void compareEcho(void) {
    Grid grid =
        runTrials(PROGRAMS(&stage06, &stage04, &stage03), COUNTS(50), MAX_ROUNDS, measureActive);
    addComparison(&grid);
    publish("echo", "Echo with 50 clients: server CPU per request, µs");
}
