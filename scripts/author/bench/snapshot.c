/* The longest turns of a master and its replica, while a million keys are saved and sent. */
#include "../../reader/load/format.h"
#include "benchmarks.h"
#include "keys.h"
#include "samples.h"
#include "servers.h"
#include "table.h"

#include <stdlib.h>
#include <string.h>

#define SYNCS 5
#define LONGEST_SYNC 120.0
#define CLOCKS 3 /* as stopwatch/turns.c prints them */

enum { MASTER, FORK, REPLICA, TURNS };

static bool answers(int fd, const char *request, const char *wanted) {
    char reply[128] = "";
    if (!sendText(fd, request) || !receiveLine(fd, reply, sizeof reply, PATIENCE))
        abandon("no answer to", request);
    return strcmp(reply, wanted) == 0;
}

/* The writes are spread over all the keys, so that pages shared with the child get copied. */
static void syncUnderLoad(const Server *master, int writer, int toReplica) {
    if (!answers(toReplica, formatText("REPLICAOF 127.0.0.1 %d\r\n", master->target.port),
                 "+OK\r\n"))
        abandon("REPLICAOF", "it was refused");
    double deadline = nowSeconds() + LONGEST_SYNC;
    int batch = 0;
    do {
        if (nowSeconds() > deadline) abandon("the replica", "it never caught up");
        setBatch(writer, batch++ % (KEYS / BATCH), KEYS / BATCH);
    } while (!answers(writer, "WAIT 1 10\r\n", ":1\r\n"));
    if (!answers(toReplica, "DBSIZE\r\n", formatText(":%d\r\n", KEYS)))
        abandon("the replica", "it lacks keys");
}

static void shutDown(Server *server, int fd) {
    if (!sendText(fd, "SHUTDOWN\r\n") || !waitForExit(&server->process, PATIENCE))
        abandon(server->kind->program, "it did not stop");
    resetConnection(fd);
}

static void collect(Samples samples[CLOCKS], Server *server, const char *label) {
    char *figures = strstr(processOutput(&server->process), label);
    if (!figures) abandon(server->kind->program, processOutput(&server->process));
    figures += strlen(label);
    for (int i = 0; i < CLOCKS; i++) addSample(&samples[i], 1000 * strtod(figures, &figures));
}

static void measureSync(Samples samples[TURNS][CLOCKS]) {
    Server master = startServer(&stage06Timed, "", "");
    Server replica = startServer(&stage06Timed, "", "--dbfilename copy.rdb");
    int writer = connectTo(master.target.port), toReplica = connectTo(replica.target.port);
    setAllKeys(writer);
    syncUnderLoad(&master, writer, toReplica);
    shutDown(&replica, toReplica);
    shutDown(&master, writer);
    collect(samples[MASTER], &master, "\nother:");
    collect(samples[FORK], &master, "\nfork:");
    collect(samples[REPLICA], &replica, "\nother:");
    freeProcess(&master.process);
    freeProcess(&replica.process);
}

void timeSnapshotTurns(void) {
    static const char *const names[] = {"Master, but for the fork", "Master, the fork", "Replica"};
    Samples samples[TURNS][CLOCKS] = {0};
    for (int i = 1; i <= SYNCS; i++) {
        showStatus(formatText("sync %d of %d", i, SYNCS));
        measureSync(samples);
    }
    Table table = {.name = "snapshot",
                   .title = "The longest turn of a sync of a million keys: median (worst), ms"};
    addCells(&table, (const char *[]){"Turn", "CPU", "CPU or blocked", "Wall clock", NULL});
    for (int turn = 0; turn < TURNS; turn++) {
        addRow(&table, names[turn]);
        for (const Samples *each = samples[turn]; each < samples[turn] + CLOCKS; each++)
            addCell(&table, formatText("%s (%s)", formatFigure(median(each)),
                                       formatFigure(quantile(each, 1))));
    }
    publishTable(&table);
}
