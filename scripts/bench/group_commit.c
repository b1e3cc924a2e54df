/* SET with an fsync before every reply. The more clients, the more writes share each fsync. */
#include "../load/format.h"
#include "benchmarks.h"
#include "measure.h"
#include "table.h"

#define DURABLE "--appendonly yes --appendfsync always"

static void addOurCells(Table *table, int clients) {
    showStatus(formatText("group commit: %d clients", clients));
    Server server = startServer(&stage06Redis, "", DURABLE);
    Crowd crowd = gatherAll(&server, clients);
    double fsyncs = readInfo(&server, "aof_fsyncs");
    Figures figures = measureOnce(&server, &crowd, 1.0);
    fsyncs = readInfo(&server, "aof_fsyncs") - fsyncs;
    if (fsyncs <= 0) abandon(server.kind->program, "INFO shows no fsync");
    addCell(table, formatFigure(figures.of[REQUESTS] / fsyncs));
    addCell(table, describeFigure(&figures, P50));
    addCell(table, describeFigure(&figures, THROUGHPUT));
    dismissCrowd(&crowd);
    stopServer(&server);
}

void benchGroupCommit(void) {
    const int counts[] = {1, 3, 10, 30, 100, 1000};
    Table table = {.name = "group-commit", .title = "Group commit: SET under " DURABLE};
    addCells(&table, (const char *[]){"Clients", "06 SETs per fsync", "06 median µs", "06 SETs/s",
                                      "redis-server SETs/s", NULL});
    for (int i = 0; i < COUNT_OF(counts); i++) {
        int clients = fitClients(counts[i], 1);
        addRow(&table, formatCount(clients));
        addOurCells(&table, clients);
        Figures peer = {0};
        measureInTurns((const ServerKind *[]){&redisServer, NULL}, (Work){DURABLE, clients, 0},
                       &peer);
        addCell(&table, describeFigure(&peer, THROUGHPUT));
        if (clients < counts[i]) break;
    }
    publishTable(&table);
}
