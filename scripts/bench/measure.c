#include "measure.h"

#include "../load/format.h"
#include "../load/traffic.h"
#include "samples.h"
#include "table.h"

#include <stdio.h>

#define REQUEST_SIZE 64
#define SECONDS_PER_CELL 0.63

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

static Figures excused(const char *excuse) {
    Figures figures = {0};
    snprintf(figures.excuse, sizeof figures.excuse, "%s", excuse);
    return figures;
}

static Figures measureFreshServer(const ServerKind *kind, Work work, double seconds) {
    if (whyAbsent(kind)) return excused(whyAbsent(kind));
    showStatus(formatText("%s: %d active, %d idle", kind->name, work.active, work.idle));
    Server server = startServer(kind, "", work.flags);
    Crowd idle = gatherCrowd(&server.target, work.idle);
    Crowd active = gatherCrowd(&server.target, work.active);
    int served = idle.count + active.count;
    if (served == 0) abandon(kind->program, active.shortfall);
    Figures figures = served == work.idle + work.active
                          ? measureOnce(&server, &active, seconds)
                          : excused(formatText("serves %s", formatCount(served)));
    dismissCrowd(&active);
    dismissCrowd(&idle);
    stopServer(&server);
    return figures;
}

/* A machine's speed drifts from second to second, so the servers take turns in short runs. A
 * large crowd is slow to connect, and gets fewer, longer ones. */
void measureInTurns(const ServerKind *const kinds[], Work work, Figures figures[]) {
    int rounds = work.active + work.idle > 1000 ? 3 : 9;
    Samples samples[MAX_COLUMNS][METRIC_COUNT] = {0};
    for (int round = 0; round < rounds; round++) {
        for (int k = 0; kinds[k]; k++) {
            if (figures[k].excuse[0]) continue;
            figures[k] = measureFreshServer(kinds[k], work, SECONDS_PER_CELL / rounds);
            for (int i = 0; i < METRIC_COUNT; i++) addSample(&samples[k][i], figures[k].of[i]);
        }
    }
    for (int k = 0; kinds[k]; k++)
        for (int i = 0; i < METRIC_COUNT; i++) figures[k].of[i] = median(&samples[k][i]);
}

const char *describeFigure(const Figures *figures, Metric metric) {
    return figures->excuse[0] ? figures->excuse : formatFigure(figures->of[metric]);
}

int fitClients(int wanted, int others) {
    int room = roomForClients() - others;
    return wanted < room ? wanted : room;
}
