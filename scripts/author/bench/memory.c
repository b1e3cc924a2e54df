/* What one more idle client, or key, adds to the server's memory. */
#include "../../reader/load/format.h"
#include "benchmarks.h"
#include "comparison.h"
#include "keys.h"
#include "measure.h"
#include "peers.h"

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
    const ServerKind *stages[] = {&stage02, &stage03, &stage04, &stage05, &stage06};
    Table table = {.name = "memory", .title = "Memory: bytes per idle client"};
    addCells(&table, (const char *[]){"Server", "Clients", "Resident", "Virtual", "Threads", NULL});
    for (int i = 0; i < COUNT_OF(stages); i++) addFootprint(&table, stages[i]);
    for (const ServerKind *const *kind = oursAndPeers(NULL); *kind; kind++)
        addFootprint(&table, *kind);
    publishTable(&table);
}

static double measureKey(const void *kind) {
    Server server = startServer(kind, "", "");
    double before = residentBytes(server.process.pid);
    int fd = connectTo(server.target.port);
    setAllKeys(fd);
    double each = (residentBytes(server.process.pid) - before) / KEYS;
    resetConnection(fd);
    stopServer(&server);
    return each;
}

void compareKeys(void) {
    Table table = {.name = "keys", .title = "A million small keys: resident bytes per key"};
    compareServers(&table, oursAndPeers(NULL), 5, measureKey);
}
