/* Runs build/load as a reader would: against the stages, and against a reply that is wrong. */
#include "../../common/common.h"
#include "../../reader/load/format.h"
#include "../../reader/load/latency.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct Case {
    const char *name, *flags;
    int exitCode;
    const char *output;
    const char *server; /* stage 05, if not given */
    long descriptorLimit;
} Case;

#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
static const Case cases[] = {
    {"passes a correct server", "--clients 70", 0, "70 served\nrequests"},
    {"sends requests larger than a socket", "--clients 2 --size 1048576", 0, "p99"},
    {"holds idle clients", "--idle 20", 0, "idle clients     20 served\nserver"},
    {"floods", "--flood 1", 0, "iB\nserver"},
    {"does not take an echo for Redis", "--redis", 1, "no client was served"},
    {"counts only answered clients", "--clients 5", 0, "1 served of 5", "01-blocking/server"},
    {"quotes a refusal", "--clients 5", 0, "3 served of 5: the next one was told \"max number",
     "05-timers/server --maxclients 3"},
    {"fits a low ulimit -n", "--idle 500 --clients 2", 0, "30 served of 500: ulimit", NULL, 64},
    {"has --help", "--help", 0, "--flood N"},
    {"takes no host", "--host localhost", 1, "unknown flag \"--host\""},
    {"refuses a missing value", "--clients", 1, "needs a number"},
    {"refuses a fraction of a client", "--clients 1.5", 1, "takes a number"},
    {"bounds the clients", "--idle 1000000", 1, "from 0 to 50000"},
    {"bounds the time", "--seconds nan", 1, "from 0.01 to 3600"},
    {"refuses to do nothing", "--clients 0", 1, "nothing to do"},
    {"refuses to flood Redis", "--redis --flood 1", 1, "leave out --redis"},
};

static Process load;

static void startLoad(const Case *test, int port) {
    /* A run that should fail gets time to reach the fault, however slow the machine. */
    const char *command = formatText("exec build/load --port %d --seconds %s %s", port,
                                     test->exitCode ? "5" : "0.1", test->flags);
    startProcess(&load, (const char *[]){"sh", "-c", command, NULL},
                 &(ProcessOptions){.hardDescriptors = test->descriptorLimit});
}

static void judgeLoad(const Case *test) {
    waitForExit(&load, 3 * PATIENCE);
    bool passed = exitCode(&load) == test->exitCode && strstr(processOutput(&load), test->output);
    if (!report(passed, "load %s", test->name))
        printf("%s\n%s, and printed:\n%s", test->flags, describeExit(&load), processOutput(&load));
    freeProcess(&load);
}

static void testOnStage(const Case *test) {
    Process server;
    int port = freePort();
    const char *command =
        formatText("exec %s --port %d", test->server ? test->server : "05-timers/server", port);
    startProcess(&server, (const char *[]){"sh", "-c", command, NULL}, NULL);
    WAIT_UNTIL(strstr(processOutput(&server), "Echo on"), PATIENCE);
    startLoad(test, port);
    judgeLoad(test);
    freeProcess(&server);
}

typedef enum Fault { FLIPS_A_BIT, REPEATS_THE_LAST_REPLY, ADDS_A_BYTE, HANGS_UP } Fault;

/* Here the test is the server. It echoes two requests, and spoils its reply to the third. */
static void testOnWrongReply(Fault fault, const char *name, const char *output) {
    int listener = bindLoopback(0);
    if (listen(listener, 1) == -1) abort();
    const Case test = {name, "--clients 1", 1, output};
    startLoad(&test, localPort(listener));
    int client = waitForSocket(listener, POLLIN, PATIENCE) ? accept(listener, NULL, NULL) : -1;

    char request[256] = "", last[sizeof request];
    for (int i = 0; i < 2; i++)
        sendAll(client, last, receiveSome(client, last, sizeof last, PATIENCE), PATIENCE);
    size_t size = receiveSome(client, request, sizeof request - 1, PATIENCE);
    if (fault == FLIPS_A_BIT && size > 0) request[size - 1] ^= 1;
    if (fault == ADDS_A_BYTE) size++;
    if (fault == HANGS_UP) shutdown(client, SHUT_WR);
    sendAll(client, fault == REPEATS_THE_LAST_REPLY ? last : request, size, PATIENCE);
    judgeLoad(&test);
    close(client);
    close(listener);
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
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) testOnStage(&cases[i]);
    if (onLinux())
        testOnStage(&(Case){"finds the server by its port", "--idle 1", 0, "iB resident"});
    else
        reportSkip("load finds the server by its port: needs Linux");
    testOnWrongReply(FLIPS_A_BIT, "catches one wrong bit", "wrong from byte 63");
    testOnWrongReply(REPEATS_THE_LAST_REPLY, "catches a stale reply", "reply is wrong");
    testOnWrongReply(ADDS_A_BYTE, "catches an extra byte", "1 bytes too many");
    testOnWrongReply(HANGS_UP, "catches a hang-up", "closed the connection");
    testPercentiles();
    testFormats();
    return reportTotals();
}
