/* Stage 06 against its peers and the floor, under Redis's own benchmark. */
#include "benchmarks.h"
#include "comparison.h"
#include "peers.h"

#include <stdio.h>

#define ROUNDS 13

/* redis-benchmark waits for every reply, and fails on one that is an error. */
static void sendCommands(const Server *server, const char *commands, int pipeline, int each) {
    const char *command =
        formatText("exec redis-benchmark -h 127.0.0.1 -p %d -q -t %s -c 50 -r 100000 -P %d -n %d",
                   server->target.port, commands, pipeline, each);
    runOn(CLIENT_CORE, (const char *[]){"sh", "-c", command, NULL});
}

/* Each round has a fresh server, so that no side keeps a lucky or unlucky layout in memory. */
static double measureCommands(const ServerKind *kind, int pipeline, int each) {
    if (!isInstalled("redis-benchmark")) return UNKNOWN;
    Server server = startServer(kind, "", "");
    sendCommands(&server, "set", 64, 600000); /* nearly all of the keys */
    double before = cpuSeconds(server.process.pid);
    sendCommands(&server, "set,get", pipeline, each);
    double seconds = cpuSeconds(server.process.pid) - before;
    stopServer(&server);
    return 1e6 * seconds / (2 * each);
}

static double measurePipelined(const void *kind) {
    return measureCommands(kind, 16, 160000);
}

static double measureUnpipelined(const void *kind) {
    return measureCommands(kind, 1, 20000);
}

static void compare(const char *name, const char *title, Measure *measure) {
    if (!isInstalled("redis-benchmark")) puts("The next table needs redis-benchmark.");
    Table table = {.name = name, .title = title};
    compareServers(&table, oursAndPeers(&floorServer), ROUNDS, measure);
}

void comparePipelined(void) {
    compare("pipelined", "SET and GET, 16 at a time: server CPU per command, µs", measurePipelined);
}

void compareUnpipelined(void) {
    compare("unpipelined", "SET and GET, one at a time: server CPU per command, µs",
            measureUnpipelined);
}
