/* What one more idle client adds to the server's memory. */
#include "../load/format.h"
#include "benchmarks.h"
#include "duel.h"
#include "measure.h"

#define CLIENTS 9000
/* Redis shrinks the buffers of a client that has been idle for over two seconds. */
#define REDIS_SETTLES_IN 4.0

typedef struct Footprint {
    double clients, resident, virtual, threads; /* the bytes are per client */
} Footprint;

static Footprint measureFootprint(const ServerKind *kind) {
    showStatus(formatText("%s: memory", kind->name));
    Server server = startServer(kind, "", "");
    pid_t pid = server.process.pid;
    /* The first client pays for things that are done once, such as paging in the code. */
    Crowd first = gatherCrowd(&server.target, 1);
    double resident = residentBytes(pid), virtual = virtualBytes(pid);

    Crowd crowd = gatherCrowd(&server.target, fitClients(CLIENTS, 1));
    if (crowd.count == 0 || resident < 0) abandon(kind->program, "cannot measure its memory");
    if (kind->protocol == &redisProtocol) sleepSeconds(REDIS_SETTLES_IN);
    Footprint footprint = {crowd.count, (residentBytes(pid) - resident) / crowd.count,
                           (virtualBytes(pid) - virtual) / crowd.count, threadCount(pid)};
    dismissCrowd(&crowd);
    dismissCrowd(&first);
    stopServer(&server);
    return footprint;
}

static void addFootprint(Table *table, const ServerKind *kind) {
    const char *absence = whyAbsent(kind);
    Footprint footprint = {UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN};
    if (!absence) footprint = measureFootprint(kind);
    addRow(table, kind->name);
    addCell(table, absence ? absence : formatCount(footprint.clients));
    addCell(table, formatCount(footprint.resident));
    addCell(table, formatCount(footprint.virtual));
    addCell(table, formatCount(footprint.threads));
}

void benchMemory(void) {
    const ServerKind *kinds[] = {&stage02, &stage03,      &stage04,    &stage05,
                                 &stage06, &stage06Redis, &redisServer};
    Table table = {.name = "memory", .title = "Memory: bytes per idle client"};
    addCells(&table, (const char *[]){"Server", "Clients", "Resident", "Virtual", "Threads", NULL});
    for (int i = 0; i < COUNT_OF(kinds); i++) addFootprint(&table, kinds[i]);
    publishTable(&table);
}

void targetMemory(void) {
    Footprint ours = measureFootprint(&stage06Redis);
    double peer = whyAbsent(&redisServer) ? UNKNOWN : measureFootprint(&redisServer).resident;
    addBytesRow(formatText("Idle Redis client, of %s", formatCount(ours.clients)), ours.resident,
                redisServer.name, peer, 512);
}
