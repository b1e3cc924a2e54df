/* The checker holds an echo server to a stage's promises, knowing nothing of its insides. This
 * file runs the checks, each in a fresh copy of this program, and reports them in order. */
#include "check.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int runInside(const Check *check) {
    /* Every wait is bounded, but a server that drips bytes could still keep us for hours. */
    alarm(60 + 10 * (unsigned)settings.patience);
    check->run();
    stopServer();
    return EXIT_SUCCESS;
}

static int listChecks(const Check *checks[], int count) {
    static const char *const kinds[] = {"on", "on, strict", "only", "on request"};
    for (int i = 0; i < count; i++) {
        const Check *check = checks[i];
        const char *when = kinds[check->kind];
        if (check->kind != ON_REQUEST) when = formatText("%02d %s", check->stage, when);
        printf("%-20s %-14s %s\n", check->name, when, check->summary);
    }
    return EXIT_SUCCESS;
}

static bool takesFlags(const char *const flags[]) {
    bool takes = tryStartServer(flags, NULL);
    freeProcess(&server);
    return takes;
}

/* Stage 06 also listens for Redis clients, on a port that our servers would fight over. */
static void findRedisFlags(void) {
    settings.needsOtherFolder =
        access("snapshot.rdb", F_OK) == 0 && takesFlags(FLAGS("--redis-port", "0", "--dir", "/"));
    settings.hasRedisPort = settings.needsOtherFolder || takesFlags(FLAGS("--redis-port", "0"));
}

static void startCheck(Process *process, const Check *check, int argc, char **argv) {
    const char *arguments[argc + 5];
    int count = 0;
    arguments[count++] = argv[0];
    arguments[count++] = "--inside";
    arguments[count++] = check->name;
    if (settings.hasRedisPort) arguments[count++] = "--redis-port";
    if (settings.needsOtherFolder) arguments[count++] = "--other-folder";
    for (int i = 1; i <= argc; i++) arguments[count++] = argv[i];
    startProcess(process, arguments, NULL);
}

/* Returns false if the check failed. */
static bool reportCheck(Process *process, const Check *check) {
    int code = exitCode(process);
    bool isNote = check->kind == ENDING && !settings.strict;
    const char *title = formatText("%-20s %s", check->name, check->summary);
    if (isNote)
        printf("note  %s\n", title);
    else if (code == EXIT_SKIPPED)
        reportSkip("%s", title);
    else
        report(code == EXIT_SUCCESS, "%s", title);
    fputs(isNote && code == EXIT_FAILURE ? "      It could not be shown on this server.\n"
                                         : processOutput(process),
          stdout);
    if (code == 128 + SIGALRM)
        puts("      The server answers, but so slowly that the check gave up.");
    else if (code > 128)
        printf("      The check itself %s.\n", describeExit(process));
    freeProcess(process);
    return isNote || code == EXIT_SUCCESS || code == EXIT_SKIPPED;
}

static int countRunning(Process processes[], int count) {
    int running = 0;
    for (int i = 0; i < count; i++) running += isRunning(&processes[i]);
    return running;
}

static void runChecks(const Check *checks[], int count, int argc, char **argv) {
    static Process processes[MAX_CHECKS];
    int started = 0, reported = 0;
    while (reported < count) {
        /* A server that cannot even echo would fail every check in the same words. */
        bool isGate = checks[reported] == findCheck("echo");
        if (started > reported && !isRunning(&processes[reported])) {
            bool passed = reportCheck(&processes[reported], checks[reported]);
            reported++;
            if (!passed && (settings.failFast || isGate)) break;
        } else if (started < count && countRunning(processes, started) < settings.jobs) {
            startCheck(&processes[started], checks[started], argc, argv);
            started++;
        } else {
            sleepSeconds(0.01);
        }
    }
    for (int i = reported; i < started; i++) freeProcess(&processes[i]);
    if (reported < count) printf("Stopped here, with %d more to check.\n", count - reported);
}

int main(int argc, char **argv) {
    parseSettings(argc, argv);
    if (settings.inside) return runInside(findCheck(settings.inside));
    const Check *checks[MAX_CHECKS];
    int count = chooseChecks(checks);
    if (settings.list) return listChecks(checks, count);
    findRedisFlags();
    runChecks(checks, count, argc, argv);
    return reportTotals();
}
