/* The longest turns of a master and its replica, while a million keys are saved and sent. */
#include "benchmarks.h"
#include "keys.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LONGEST_SYNC 120.0

enum { SYNCS = 5, CLOCKS = 2 /* as stopwatch/turns.c prints them */ };
enum { MASTER, FORK, REPLICA, TURNS };

static bool answers(int fd, const char *request, const char *wanted) {
    char reply[128] = "";
    if (!sendText(fd, request) || !receiveLine(fd, reply, sizeof reply, PATIENCE))
        abandon("no answer to", request);
    return strcmp(reply, wanted) == 0;
}

/* The writes are spread over all the keys, so that pages shared with the child get copied. */
static void syncUnderLoad(int masterPort, int replicaPort, int keys) {
    int writer = connectTo(masterPort), toReplica = connectTo(replicaPort);
    if (!answers(toReplica, formatText("REPLICAOF 127.0.0.1 %d\r\n", masterPort), "+OK\r\n"))
        abandon("REPLICAOF", "it was refused");
    double deadline = nowSeconds() + LONGEST_SYNC;
    int batch = 0;
    do {
        if (nowSeconds() > deadline) abandon("the replica", "it never caught up");
        setBatch(writer, batch++ % (keys / BATCH), keys / BATCH, SMALL_VALUE);
    } while (!answers(writer, "WAIT 1 10\r\n", ":1\r\n"));
    if (!answers(toReplica, "DBSIZE\r\n", formatText(":%d\r\n", keys)))
        abandon("the replica", "it lacks keys");
    sendText(toReplica, "SHUTDOWN\r\n");
    sendText(writer, "SHUTDOWN\r\n");
    close(toReplica);
    close(writer);
}

static void collect(double figures[], int turn, Process *server, const char *label) {
    if (!waitForExit(server, PATIENCE)) abandon(stage06Timed.path, "it did not stop");
    char *text = strstr(processOutput(server), label);
    if (!text) abandon(stage06Timed.path, processOutput(server));
    text += strlen(label);
    for (int i = 0; i < CLOCKS; i++) figures[turn * CLOCKS + i] = strtod(text, &text);
}

static const char *measureSync(const Program *program, int keys, double figures[]) {
    Server master = startServer(program, "", "");
    Server replica = startServer(program, "", "--dbfilename copy.rdb");
    setKeys(master.target.port, keys, SMALL_VALUE);
    syncUnderLoad(master.target.port, replica.target.port, keys);
    collect(figures, MASTER, &master.process, "\nother:");
    collect(figures, FORK, &master.process, "\nfork:");
    collect(figures, REPLICA, &replica.process, "\nother:");
    freeProcess(&master.process);
    freeProcess(&replica.process);
    return NULL;
}

void timeSnapshotTurns(void) {
    static const char *const names[] = {"Master, but for the fork", "Master, the fork", "Replica"};
    Trial syncs = runTrials(PROGRAMS(&stage06Timed), COUNTS(MILLION), SYNCS, measureSync).at[0][0];
    addRow("Turn\tCPU\tWall clock");
    for (int i = 0; i < TURNS * CLOCKS; i++) {
        if (i % CLOCKS == 0) addRow(names[i / CLOCKS]);
        addCells(formatText("%s (%s)", formatFigure(quantile(&syncs, i, 0.5)),
                            formatFigure(quantile(&syncs, i, 1))));
    }
    publish("snapshot", "The longest turn of a sync of a million keys: median (worst), ms");
}
