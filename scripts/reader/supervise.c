/* Usage: supervise SECONDS COMMAND [ARGUMENT]...
 * Runs a command that may never end or never stop printing, and leaves none of its processes
 * behind. Exits with the command's status, or with one of the two below. */
#include "../common/common.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { OUT_OF_TIME = 124, FLOODED = 125 };
enum { MAX_REPORT = 256 << 10, MAX_FILE = 64 << 20 };

static volatile sig_atomic_t stopSignal;

static void noteSignal(int signalNumber) {
    stopSignal = signalNumber;
}

/* A server that makes itself a daemon leaves its process group. Linux can hand it to us. */
static void adoptOrphans(void) {
#ifdef __linux__
    if (onLinux()) prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
}

/* One at a time, since each death may hand us more. */
static void killOrphans(void) {
    for (;;) {
        FILE *children = fopen(formatText("/proc/self/task/%d/children", (int)getpid()), "r");
        if (!children) return;
        int child, found = fscanf(children, "%d", &child);
        fclose(children);
        if (found != 1 || kill(child, SIGKILL) == -1) return;
        waitpid(child, NULL, 0);
    }
}

static int relayOutput(Process *command, double deadline) {
    for (size_t shown = 0; !stopSignal;) {
        bool hasEnded = waitForExit(command, 0.05);
        const char *output = processOutput(command);
        size_t length = strlen(output);
        if (length > MAX_REPORT) return FLOODED;
        if (length > shown) shown += fwrite(output + shown, 1, length - shown, stdout);
        fflush(stdout);
        if (hasEnded) return exitCode(command);
        if (nowSeconds() > deadline) return OUT_OF_TIME;
    }
    return 128 + stopSignal;
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("Usage: supervise SECONDS COMMAND [ARGUMENT]...\n", stderr);
        return 2;
    }
    const int stopSignals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    for (size_t i = 0; i < sizeof stopSignals / sizeof *stopSignals; i++)
        signal(stopSignals[i], noteSignal);
    adoptOrphans();

    Process command;
    startProcess(&command, (const char *const *)argv + 2,
                 &(ProcessOptions){.maxFileSize = MAX_FILE});
    int status = relayOutput(&command, nowSeconds() + strtod(argv[1], NULL));
    freeProcess(&command);
    killOrphans();
    return status;
}
