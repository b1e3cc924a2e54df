/* The load generator's command: gather the clients, run them, report. See `build/load --help`. */
#include "../../common/common.h"
#include "format.h"
#include "options.h"
#include "traffic.h"

#include <stdio.h>

static void showProgress(const Outcome *soFar) {
    const char *status = formatText("%.1f s", soFar->seconds);
    if (soFar->latencies.count)
        status = formatText("%s, %s requests", status, formatCount(soFar->latencies.count));
    if (soFar->floodedBytes)
        status = formatText("%s, %s sent unread", status, formatBytes(soFar->floodedBytes));
    showStatus(status);
}

static void printLine(const char *label, const char *text) {
    showStatus("");
    printf("%-16s %s\n", label, text);
    fflush(stdout);
}

/* Takes as many of the `wanted` clients as there is room for. */
static int reserve(int wanted, int *room) {
    int granted = wanted < *room ? wanted : *room;
    *room -= granted;
    return granted;
}

static Crowd gather(const char *label, const Target *target, int wanted, int allowed) {
    if (wanted == 0) return (Crowd){0};
    showStatus(formatText("connecting %s %s", formatCount(allowed), label));
    Crowd crowd = gatherCrowd(target, allowed);
    const char *served = formatText("%s served", formatCount(crowd.count));
    if (crowd.count < wanted)
        served = formatText("%s of %s: %s", served, formatCount(wanted),
                            crowd.shortfall[0] ? crowd.shortfall : "ulimit -n allows no more");
    printLine(label, served);
    return crowd;
}

static void reportRequests(const Outcome *outcome) {
    const Latencies *latencies = &outcome->latencies;
    printLine("requests", formatText("%s a second (%s in %.1f s, every byte checked)",
                                     formatCount(latencies->count / outcome->seconds),
                                     formatCount(latencies->count), outcome->seconds));
    printLine("latency",
              formatText("p50 %s, p99 %s", formatDuration(latencyPercentile(latencies, 50)),
                         formatDuration(latencyPercentile(latencies, 99))));
}

static void reportFlood(const Outcome *outcome) {
    const char *ending = "";
    if (outcome->floodedBytes >= FLOOD_LIMIT) ending = ", which is all that we send";
    if (outcome->floodersClosed) ending = formatText(", %d cut off", outcome->floodersClosed);
    printLine("sent unread", formatText("%s%s", formatBytes(outcome->floodedBytes), ending));
}

static void reportServer(pid_t server, const Outcome *outcome) {
    double cpu = outcome->serverCpuSeconds, requests = outcome->latencies.count;
    if (cpu < 0) {
        printLine("server", "not measured: name a running process with --pid");
        return;
    }
    const char *each = requests ? formatText(", %s a request", formatDuration(cpu / requests)) : "";
    printLine("server CPU", formatText("%.0f%% of a core%s", 100 * cpu / outcome->seconds, each));
    printLine("server memory",
              formatText("%s resident, %s virtual", formatBytes(residentBytes(server)),
                         formatBytes(virtualBytes(server))));
    printLine("server threads", formatCount(threadCount(server)));
    double switches = outcome->serverSwitches;
    each = requests ? formatText(", %s a request", formatFigure(switches / requests)) : "";
    printLine("context switches", formatText("%s%s", formatCount(switches), each));
}

/* Returns what went wrong, or NULL. */
static const char *runAndReport(const Traffic *traffic, const Crowd *idle) {
    if (idle->count + traffic->flooding.count + traffic->active.count == 0)
        return "no client was served. Is the server running, and on that port?";
    Outcome outcome = runTraffic(traffic);
    if (outcome.failure[0]) return formatText("%s", outcome.failure);
    int closed = countClosed(idle);
    if (closed)
        printLine("idle clients", formatText("%s closed by the server", formatCount(closed)));
    if (traffic->active.count) reportRequests(&outcome);
    if (traffic->flooding.count) reportFlood(&outcome);
    reportServer(traffic->server, &outcome);
    return NULL;
}

int main(int argc, char **argv) {
    Options options = parseOptions(argc, argv);
    Target target = {options.port, options.ipv6, options.redis ? &redisProtocol : &echoProtocol};
    Traffic traffic = {
        .protocol = target.protocol,
        .requestSize = options.size,
        .seconds = options.seconds,
        .server = options.pid ? (pid_t)options.pid : findPortOwner(target.port, target.ipv6),
        .showProgress = showProgress,
    };

    /* Short of descriptors, the idle clients give way. They connect first, though, so that the
     * active ones meet a server that already holds them. */
    int room = roomForClients();
    int activeCount = reserve(options.clients, &room), floodCount = reserve(options.flood, &room);
    Crowd idle = gather("idle clients", &target, options.idle, reserve(options.idle, &room));
    traffic.flooding = gather("flooding clients", &target, options.flood, floodCount);
    traffic.active = gather("active clients", &target, options.clients, activeCount);

    const char *problem = runAndReport(&traffic, &idle);
    showStatus("");
    if (problem) fprintf(stderr, "load: %s\n", problem);
    dismissCrowd(&traffic.active);
    dismissCrowd(&traffic.flooding);
    dismissCrowd(&idle);
    return problem ? 1 : 0;
}
