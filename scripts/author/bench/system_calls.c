/* Counts the system calls that an echo request takes, once all clients are connected. */
#include "../../reader/load/format.h"
#include "benchmarks.h"
#include "measure.h"
#include "table.h"

#include <stdio.h>
#include <string.h>

#define TRACE_FILE SCRATCH_FOLDER "/trace"

/* A call goes in the first column that its name starts with, so writev counts as write. */
static const char *const prefixes[] = {"read", "write", "epoll_ctl", "epoll_", ""};

/* Counts the calls that strace has logged since we last looked. */
static void countNewCalls(FILE *trace, double counts[]) {
    char line[512];
    clearerr(trace);
    while (fgets(line, sizeof line, trace)) {
        if (!strchr(line, '(')) continue; /* the end of a line that was half written */
        int i = 0;
        while (strncmp(line, prefixes[i], strlen(prefixes[i])) != 0) i++;
        counts[i]++;
    }
}

static void addServer(Table *table, const ServerKind *kind) {
    showStatus(formatText("%s: under strace", kind->name));
    /* With -D the server is our child, and strace stands aside. */
    Server server = startServer(kind, "strace -D -e raw=all -o " TRACE_FILE, "");
    Crowd crowd = gatherCrowd(&server.target, 50);
    if (crowd.shortfall[0]) abandon(kind->program, crowd.shortfall);
    FILE *trace = fopen(TRACE_FILE, "r");
    if (!trace) abandon("strace", "it wrote no trace");
    double warmUp[COUNT_OF(prefixes)] = {0}, counts[COUNT_OF(prefixes)] = {0};
    countNewCalls(trace, warmUp);
    double requests = measureOnce(&server, &crowd, 1.0).of[REQUESTS];
    countNewCalls(trace, counts);
    fclose(trace);
    dismissCrowd(&crowd);
    stopServer(&server);

    addRow(table, kind->name);
    addCell(table, formatCount(requests));
    for (int i = 0; i < COUNT_OF(prefixes); i++) addCell(table, formatCount(counts[i]));
}

void countSystemCalls(void) {
    Table table = {.name = "system-calls", .title = "System calls: echo with 50 clients"};
    if (whyAbsent(&stage03) || !isInstalled("strace")) {
        addRow(&table, "Not counted: this needs Linux and strace");
    } else {
        addCells(&table, (const char *[]){"Stage", "Requests", "read", "write, writev", "epoll_ctl",
                                          "epoll_wait", "Others", NULL});
        addServer(&table, &stage03);
        addServer(&table, &stage04);
        addServer(&table, &stage06);
    }
    publishTable(&table);
}
