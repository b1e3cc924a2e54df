/* Counts the system calls that an echo request takes, once all clients are connected. */
#include "benchmarks.h"

#include <stdio.h>
#include <string.h>

#define TRACE_FILE SCRATCH_FOLDER "/trace"

/* A call goes in the first column that its name starts with, so writev counts as write. */
static const char *const prefixes[] = {"read", "write", "epoll_ctl", "epoll_", ""};

static const char *countCalls(const Program *program, int clients, double figures[]) {
    if (!isInstalled("strace")) return "needs strace";
    /* With -D the server is our child, and strace stands aside. */
    Server server = startServer(program, "strace -D -e raw=all -o " TRACE_FILE, "");
    Crowd crowd = gatherCrowd(&server.target, clients);
    if (crowd.shortfall[0]) abandon(program->path, crowd.shortfall);
    FILE *trace = fopen(TRACE_FILE, "r");
    if (!trace) abandon("strace", "it wrote no trace");
    fseek(trace, 0, SEEK_END);
    figures[0] = loadServer(&server, crowd, 1.0).latencies.count;
    for (char line[512]; fgets(line, sizeof line, trace);) {
        if (!strchr(line, '(')) continue; /* the end of a line that was half written */
        int i = 0;
        while (strncmp(line, prefixes[i], strlen(prefixes[i])) != 0) i++;
        figures[1 + i]++;
    }
    fclose(trace);
    dismissCrowd(&crowd);
    stopServer(&server);
    return NULL;
}

void countSystemCalls(void) {
    Grid grid = runTrials(PROGRAMS(&stage03, &stage04, &stage06), COUNTS(50), 1, countCalls);
    addTotals(&grid, "Stage\tRequests\tread\twrite, writev\tepoll_ctl\tepoll_wait\tOthers", 6);
    publish("system-calls", "System calls: echo with 50 clients");
}
