/* Runs build/load as a reader would, against servers with known faults. */
#include "../../common/common.h"
#include "../../reader/load/format.h"
#include "../../reader/load/latency.h"
#include "fake_server.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct Case {
    const char *name, *flags;
    Fault fault;
    int exitCode;
    const char *output;
    long descriptorLimit;
} Case;

static const Case cases[] = {
    {"passes a correct server", "--clients 70", NO_FAULT, 0, "70 served\nrequests", 0},
    {"sends requests larger than a socket", "--clients 2 --size 1048576", NO_FAULT, 0, "p99", 0},
    {"holds idle clients", "--idle 20", NO_FAULT, 0, "idle clients     20 served\nserver", 0},
    {"floods", "--flood 1", NO_FAULT, 0, "iB\nserver", 0},
    {"catches one wrong bit", "--clients 1", FLIPS_A_BIT, 1, "wrong from byte 63", 0},
    {"catches a stale reply", "--clients 1", REPLAYS_THE_LAST_REPLY, 1, "reply is wrong", 0},
    {"catches an extra byte", "--clients 1", ADDS_A_BYTE, 1, "1 bytes too many", 0},
    {"catches a hang-up", "--clients 1", HANGS_UP, 1, "closed the connection", 0},
    {"does not take an echo for Redis", "--redis", NO_FAULT, 1, "no client was served", 0},
    {"counts only answered clients", "--clients 5", SERVES_ONLY_ONE, 0, "1 served of 5", 0},
    {"quotes a refusal", "--clients 5", TURNS_AWAY_AFTER_THREE, 0,
     "3 served of 5: the next one was told \"full up\\n\"", 0},
    {"fits a low ulimit -n", "--idle 500 --clients 2", NO_FAULT, 0, "30 served of 500: ulimit", 64},
    {"has --help", "--help", NO_FAULT, 0, "--flood N", 0},
    {"takes no host", "--host localhost", NO_FAULT, 1, "unknown flag \"--host\"", 0},
    {"refuses a missing value", "--clients", NO_FAULT, 1, "needs a number", 0},
    {"refuses a fraction of a client", "--clients 1.5", NO_FAULT, 1, "takes a number", 0},
    {"bounds the clients", "--idle 1000000", NO_FAULT, 1, "from 0 to 50000", 0},
    {"bounds the time", "--seconds nan", NO_FAULT, 1, "from 0.01 to 3600", 0},
    {"refuses to do nothing", "--clients 0", NO_FAULT, 1, "nothing to do", 0},
    {"refuses to flood Redis", "--redis --flood 1", NO_FAULT, 1, "leave out --redis", 0},
};

static void expectRun(const Case *test, int port) {
    /* A run that should fail gets time to reach the fault, however slow the machine. */
    const char *command = formatText("exec build/load --port %d --seconds %s %s", port,
                                     test->exitCode ? "5" : "0.1", test->flags);
    Process load;
    startProcess(&load, (const char *[]){"sh", "-c", command, NULL},
                 &(ProcessOptions){.hardDescriptors = test->descriptorLimit});
    waitForExit(&load, 3 * PATIENCE);
    bool passed = exitCode(&load) == test->exitCode && strstr(processOutput(&load), test->output);
    if (!report(passed, "load %s", test->name))
        printf("%s\n%s, and printed:\n%s", command, describeExit(&load), processOutput(&load));
    freeProcess(&load);
}

static void testFindsTheServer(void) {
    const Case test = {"finds the server by its port", "--idle 1", NO_FAULT, 0, "iB resident", 0};
    if (onLinux())
        expectRun(&test, startFakeServer(NO_FAULT));
    else
        reportSkip("load %s: needs Linux", test.name);
}

static bool isWithinOnePercent(double value, double expected) {
    return value > expected * 0.99 && value < expected * 1.01;
}

static void testPercentiles(void) {
    static Latencies latencies;
    for (int microseconds = 1; microseconds <= 10000; microseconds++)
        recordLatency(&latencies, microseconds / 1e6);
    report(isWithinOnePercent(latencyPercentile(&latencies, 50), 5e-3) &&
               isWithinOnePercent(latencyPercentile(&latencies, 99), 9.9e-3),
           "percentiles are right to 1%%");
}

static void testFormats(void) {
    const char *text = formatText("%s|%s|%s|%s", formatCount(1002003), formatBytes(3 << 19),
                                  formatDuration(0.01234), formatFigure(UNKNOWN));
    report(strcmp(text, "1,002,003|1.50 MiB|12.3 ms|-") == 0, "figures are written as %s", text);
}

int main(void) {
    signal(SIGPIPE, SIG_IGN);
    raiseDescriptorLimit(1024);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        expectRun(&cases[i], startFakeServer(cases[i].fault));
    testFindsTheServer();
    testPercentiles();
    testFormats();
    return reportTotals();
}
