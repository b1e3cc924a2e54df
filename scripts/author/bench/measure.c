#include "measure.h"

#include "../../reader/load/format.h"
#include "../../reader/load/traffic.h"
#include "samples.h"
#include "table.h"

#include <stdio.h>

#define REQUEST_SIZE 64
#define ROUNDS 5
#define SECONDS_PER_RUN 0.2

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

Figures measureFreshServer(const Work *work) {
    const ServerKind *kind = work->kind;
    if (whyAbsent(kind)) return excused(whyAbsent(kind));
    showStatus(formatText("%s: %d active, %d idle", kind->name, work->active, work->idle));
    Server server = startServer(kind, "", work->flags);
    Crowd idle = gatherCrowd(&server.target, work->idle);
    Crowd active = gatherCrowd(&server.target, work->active);
    int served = idle.count + active.count;
    if (served == 0) abandon(kind->program, active.shortfall);
    double fsyncs = kind == &stage06Redis ? readInfo(&server, "aof_fsyncs") : UNKNOWN;
    Figures figures = served == work->idle + work->active
                          ? measureOnce(&server, &active, SECONDS_PER_RUN)
                          : excused(formatText("serves %s", formatCount(served)));
    if (fsyncs != UNKNOWN)
        figures.of[PER_FSYNC] = figures.of[REQUESTS] / (readInfo(&server, "aof_fsyncs") - fsyncs);
    dismissCrowd(&active);
    dismissCrowd(&idle);
    stopServer(&server);
    return figures;
}

/* A machine's speed drifts from second to second, so all the points take turns in short runs, and
 * every other round goes backwards. One that has an excuse would only give it again. */
void measureInTurns(Work works[], int count) {
    Samples samples[MAX_ROWS * MAX_COLUMNS][METRIC_COUNT] = {0};
    for (int run = 0; run < ROUNDS * count; run++) {
        int at = run / count % 2 ? count - 1 - run % count : run % count;
        Figures *figures = &works[at].figures;
        if (figures->excuse[0]) continue;
        *figures = measureFreshServer(&works[at]);
        for (int i = 0; i < METRIC_COUNT; i++) {
            addSample(&samples[at][i], figures->of[i]);
            figures->of[i] = median(&samples[at][i]);
        }
    }
}

const char *describeFigure(const Figures *figures, Metric metric) {
    return figures->excuse[0] ? figures->excuse : formatFigure(figures->of[metric]);
}

int fitClients(int wanted, int others) {
    int room = roomForClients() - others;
    return wanted < room ? wanted : room;
}
