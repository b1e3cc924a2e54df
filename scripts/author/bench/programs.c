#define _GNU_SOURCE /* for sched_setaffinity */
#include "programs.h"

#include "../../reader/load/format.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#define LONGEST_RUN 120.0

_Noreturn void abandon(const char *problem, const char *detail) {
    showStatus("");
    fprintf(stderr, "bench: %s: %s\n", problem, detail);
    exit(1);
}

#ifdef __linux__
static cpu_set_t coreSets[2];
static bool divided;

static void moveTo(Cores cores) {
    if (divided && sched_setaffinity(0, sizeof coreSets[cores], &coreSets[cores]) < 0)
        abandon("cannot choose a core", "sched_setaffinity failed");
}

bool divideCores(void) {
    cpu_set_t *all = &coreSets[SERVER_CORES];
    if (sched_getaffinity(0, sizeof *all, all) < 0 || CPU_COUNT(all) < 2) return false;
    int last = CPU_SETSIZE - 1;
    while (!CPU_ISSET(last, all)) last--;
    CPU_CLR(last, all);
    CPU_SET(last, &coreSets[CLIENT_CORE]);
    divided = true;
    moveTo(CLIENT_CORE);
    return true;
}
#else
static void moveTo(Cores cores) {
    (void)cores;
}

bool divideCores(void) {
    return false;
}
#endif

/* A child inherits its parent's cores. */
void startOn(Cores cores, Process *process, const char *const argv[]) {
    moveTo(cores);
    startProcess(process, argv, NULL);
    moveTo(CLIENT_CORE);
}

const char *runOn(Cores cores, const char *const argv[]) {
    Process process;
    startOn(cores, &process, argv);
    waitForExit(&process, LONGEST_RUN);
    const char *output = formatText("%s", processOutput(&process));
    if (exitCode(&process) != 0)
        abandon(formatText("%s %s", argv[0], describeExit(&process)), output);
    freeProcess(&process);
    return output;
}

bool isInstalled(const char *program) {
    const char *argv[] = {"sh", "-c", "command -v \"$0\" || true", program, NULL};
    return runOn(CLIENT_CORE, argv)[0] != '\0';
}
