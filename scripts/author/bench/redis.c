/* Stage 06 against its peers and the floor, under Redis's own benchmark. */
#include "benchmarks.h"
#include "keys.h"

enum { ROUNDS = 13, KEYS = 100000 };

/* Each round has a fresh server, so that no side keeps a lucky or unlucky layout in memory.
 * redis-benchmark waits for every reply, and fails on one that is an error. */
static const char *measureCommands(const Program *program, int pipeline, double figures[]) {
    if (!isInstalled("redis-benchmark")) return "needs redis-benchmark";
    Server server = startServer(program, "", "");
    /* The second pass lets the table of keys finish growing. */
    for (int pass = 0; pass < 2; pass++) setKeys(server.target.port, KEYS, "xxx");
    int each = pipeline > 1 ? 160000 : 20000;
    const char *command =
        formatText("exec redis-benchmark -h 127.0.0.1 -p %d -q -t set,get -c 50 -r %d -P %d -n %d",
                   server.target.port, KEYS, pipeline, each);
    double before = cpuSeconds(server.process.pid);
    runOn(CLIENT_CORE, (const char *[]){"sh", "-c", command, NULL});
    figures[0] = 1e6 * (cpuSeconds(server.process.pid) - before) / (2 * each);
    stopServer(&server);
    return NULL;
}

static void compare(int pipeline, const char *name, const char *title) {
    Grid grid = runTrials(withPeers(PROGRAMS(&stage06Redis), &floorServer), COUNTS(pipeline),
                          ROUNDS, measureCommands);
    addComparison(&grid);
    publish(name, title);
}

void comparePipelined(void) {
    compare(16, "pipelined", "SET and GET, 16 at a time: server CPU per command, µs");
}

void compareUnpipelined(void) {
    compare(1, "unpipelined", "SET and GET, one at a time: server CPU per command, µs");
}
