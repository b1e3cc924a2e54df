#include "../../../scripts/reader/checker/check.h"

enum { LIMIT = 12, LEAVERS = 8 };

static int timesPrinted(const char *text) {
    int count = 0;
    for (const char *at = processOutput(&server); (at = strstr(at, text)); at++) count++;
    return count;
}

/* Where hold.c cannot be preloaded, ThreadSanitizer watches instead. */
static bool canHold(void) {
    return timesPrinted("grader: ready") > 0;
}

static void command(int signalNumber, const char *answer) {
    if (!canHold()) return;
    int before = timesPrinted(answer);
    signalServer(signalNumber);
    if (!WAIT_UNTIL(timesPrinted(answer) > before, settings.patience))
        fail("The server does not let the grader's signal through.");
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
}

/* Returns the newcomer. A right answer need not store to a global, so none may be held. */
static int comeAndGoAtOnce(int leavers[]) {
    command(SIGUSR1, "grader: stores will be held");
    for (int i = 0; i < LEAVERS; i++) shutdown(leavers[i], SHUT_WR);
    int newcomer = newClient();
    WAIT_UNTIL(timesPrinted("grader: holding") > LEAVERS, 1);
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
    command(SIGUSR2, "grader: letting go");
    command(SIGUSR2, "grader: letting go");
    return newcomer;
}

CHECK("exact-count", ON_REQUEST, 2, "the count survives the worst of schedules") {
    int leavers[LEAVERS];
    startServer(FLAGS("--maxclients", "12"));
    step(formatText("letting %d clients leave as one arrives, then filling the server", LEAVERS),
         "Several threads read the count, and then each stored its own idea of the new one.");
    for (int i = 0; i < LEAVERS; i++) leavers[i] = newServedClient();
    expectEcho(comeAndGoAtOnce(leavers), "hello\n");
    for (int i = 0; i < LEAVERS; i++) expectClosedAfter(leavers[i], "the end of input");
    WAIT_UNTIL(serverIsAsleep(), settings.patience);

    int count = 1;
    while (count <= LIMIT && greet(newClient()) == SERVED) count++;
    if (count != LIMIT) fail("With --maxclients %d, it let in %d clients.", LIMIT, count);
}
