#include "measure.h"

#include "../load/format.h"
#include "../load/traffic.h"
#include "samples.h"

#include <stdio.h>

#define REQUEST_SIZE 64
#define RUNS 3
#define RUN_SECONDS 0.3

Crowd gatherAll(const Server *server, int count) {
    Crowd crowd = gatherCrowd(&server->target, count);
    if (crowd.count < count) abandon(server->kind->program, crowd.shortfall);
    return crowd;
}

Figures measureOnce(const Server *server, const Crowd *active, double seconds) {
    Outcome outcome = runTraffic(&(Traffic){.protocol = server->target.protocol,
                                            .active = *active,
                                            .requestSize = REQUEST_SIZE,
                                            .seconds = seconds,
                                            .server = server->process.pid});
    if (outcome.failure[0]) abandon(server->kind->program, outcome.failure);
    double requests = outcome.latencies.count;
    return (Figures){.of = {
                         [REQUESTS] = requests,
                         [THROUGHPUT] = requests / outcome.seconds,
                         [CPU] = 1e6 * outcome.serverCpuSeconds / requests,
                         [P50] = 1e6 * latencyPercentile(&outcome.latencies, 50),
                         [P99] = 1e6 * latencyPercentile(&outcome.latencies, 99),
                         [SWITCHES] = outcome.serverSwitches / requests,
                     }};
}

static Figures measureMedians(const Server *server, const Crowd *active) {
    Samples samples[METRIC_COUNT] = {0};
    for (int run = 0; run < RUNS; run++) {
        Figures figures = measureOnce(server, active, RUN_SECONDS);
        for (int i = 0; i < METRIC_COUNT; i++) addSample(&samples[i], figures.of[i]);
    }
    Figures medians = {0};
    for (int i = 0; i < METRIC_COUNT; i++) medians.of[i] = median(&samples[i]);
    return medians;
}

static Figures excused(const char *excuse) {
    Figures figures = {0};
    snprintf(figures.excuse, sizeof figures.excuse, "%s", excuse);
    return figures;
}

static Figures measureClients(const Server *server, int activeCount, int idleCount) {
    showStatus(formatText("%s: %d active, %d idle", server->kind->name, activeCount, idleCount));
    Crowd idle = gatherCrowd(&server->target, idleCount);
    Crowd active = gatherCrowd(&server->target, activeCount);
    int served = idle.count + active.count;
    if (served == 0) abandon(server->kind->program, active.shortfall);
    Figures figures = served == idleCount + activeCount
                          ? measureMedians(server, &active)
                          : excused(formatText("serves %s", formatCount(served)));
    dismissCrowd(&active);
    dismissCrowd(&idle);
    return figures;
}

Figures measureKind(const ServerKind *kind, const char *flags, int activeCount, int idleCount) {
    const char *absence = whyAbsent(kind);
    if (absence) return excused(absence);
    Server server = startServer(kind, "", flags);
    Figures figures = measureClients(&server, activeCount, idleCount);
    stopServer(&server);
    return figures;
}

const char *describeFigure(const Figures *figures, Metric metric) {
    return figures->excuse[0] ? figures->excuse : formatFigure(figures->of[metric]);
}

int fitClients(int wanted, int others) {
    int room = roomForClients() - others;
    return wanted < room ? wanted : room;
}
