#include "harness.h"

#include <stdio.h>

static void createLoop(void) {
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
    suite.whenHung = "expected the test to end, but it hung. Something sleeps for too long.";
    suite.hungSeconds = 10;
    suite.beforeTest = createLoop;
    suite.afterTest = deleteLoop;
    runTests(argc - 1, argv + 1);
    return 0; /* run.sh counts the verdicts of all backends together */
}
