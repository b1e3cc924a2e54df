/* Stage 06 against redis-server, under Redis's own benchmark. */
#include "benchmarks.h"
#include "duel.h"
#include "servers.h"

#define ROUNDS 13

typedef struct Job {
    Server server;
    int pipeline, requests; /* this many of SET, then as many of GET */
} Job;

/* Returns the server's CPU time for each command that it says it ran. */
static double measureJob(const void *subject) {
    const Job *job = subject;
    const Server *server = &job->server;
    const char *command = formatText(
        "exec redis-benchmark -h 127.0.0.1 -p %d -q -t set,get -c 50 -r 100000 -P %d -n %d",
        server->target.port, job->pipeline, job->requests);
    double commands = readInfo(server, "total_commands_processed");
    double cpu = cpuSeconds(server->process.pid);
    runOn(CLIENT_CORE, (const char *[]){"sh", "-c", command, NULL});
    cpu = cpuSeconds(server->process.pid) - cpu;
    commands = readInfo(server, "total_commands_processed") - commands;
    if (commands < 2 * job->requests)
        abandon(server->kind->program, "INFO counts too few commands");
    return 1e6 * cpu / commands;
}

/* Sets nearly all of the keys, so that every round finds the same keyspace. */
static Server startFilled(const ServerKind *kind) {
    Job fill = {startServer(kind, "", ""), 64, 600000};
    measureJob(&fill);
    return fill.server;
}

static void compare(const char *work, int pipeline, int requests, double limit) {
    if (whyAbsent(&redisServer) || !isInstalled("redis-benchmark")) {
        addSkippedRow(work, "no redis-server or redis-benchmark");
        return;
    }
    Job ours = {startFilled(&stage06Redis), pipeline, requests};
    Job peer = {startFilled(&redisServer), pipeline, requests};
    Side sides[] = {{.name = "06", .subject = &ours}, {.name = redisServer.name, .subject = &peer}};
    alternate(sides, COUNT_OF(sides), ROUNDS, measureJob);
    addRatioRow(work, &sides[0], &sides[1], limit, "µs");
    stopServer(&ours.server);
    stopServer(&peer.server);
}

void targetPipelined(void) {
    compare("SET and GET, -P 16", 16, 160000, 0.55);
}

void targetUnpipelined(void) {
    compare("SET and GET, no pipelining", 1, 20000, 0.95);
}
