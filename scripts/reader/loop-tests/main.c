#include "harness.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>

/* A test that is still working, and has had little of a busy machine's time, has not hung. */
static void extendIfStarved(int signalNumber) {
    static long long earlierMs;
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    long long usedMs = used.tv_sec * 1000LL + used.tv_nsec / 1000000;
    if (usedMs - earlierMs < 50 || used.tv_sec >= suite.hungSeconds - 2) {
        signal(signalNumber, SIG_DFL);
        raise(signalNumber);
    }
    earlierMs = usedMs;
    alarm(suite.hungSeconds);
}

static void createLoop(void) {
    signal(SIGALRM, extendIfStarved);
    loop = aeCreateEventLoop(SET_SIZE);
    expectTrue(loop != NULL);
}

static void deleteLoop(void) {
    if (loop) aeDeleteEventLoop(loop);
}

int main(int argc, char **argv) {
    static char backend[32];
    snprintf(backend, sizeof backend, " (%s)", aeGetApiName());
    suite.noteLabel = "likely cause";
    suite.nameSuffix = backend;
    suite.whenHung = "expected the test to end, but it hung. It sleeps or works without end.";
    suite.hungSeconds = 10;
    suite.beforeTest = createLoop;
    suite.afterTest = deleteLoop;
    runTests(argc - 1, argv + 1);
    return 0; /* run.sh counts the verdicts of all backends together */
}
