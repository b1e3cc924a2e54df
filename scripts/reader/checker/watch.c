#include "watch.h"

enum { SAMPLES = 10, MAX_WAKEUPS_PER_SECOND = 150 };
#define WINDOW 0.2
#define MAX_CPU_SHARE 0.05

typedef struct Activity {
    double cpuShare, wakeupsPerSecond;
    int awakeSamples;
} Activity;

bool serverIsAsleep(void) {
    return runnableThreads(serverPid) <= 0;
}

bool inputComes(int client) {
    double start = nowSeconds(), lastAwake = start;
    while (!waitForSocket(client, POLLIN, 0.05)) {
        if (!serverIsAsleep()) lastAwake = nowSeconds();
        double now = nowSeconds();
        if (now - lastAwake > settings.patience / 5 || now - start > settings.patience)
            return waitForSocket(client, POLLIN, 0);
    }
    return true;
}

void awaitSleep(void) {
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
}

const char *expectPrinted(const char *text) {
    WAIT_UNTIL(!isRunning(&server) || strstr(processOutput(&server), text), settings.patience);
    const char *found = strstr(processOutput(&server), text);
    if (!found) fail("The server did not print %s.", quoteText(text));
    return found;
}

void expectNotPrinted(const char *text) {
    const char *found = strstr(processOutput(&server), text);
    if (found) fail("The server must not print %s, but did: %s", quoteText(text), quoteText(found));
}

static Activity watchForAWhile(void) {
    Activity activity = {0};
    double start = nowSeconds(), cpu = cpuSeconds(serverPid);
    long switches = contextSwitches(serverPid);
    for (int i = 0; i < SAMPLES; i++) {
        sleepSeconds(WINDOW / SAMPLES);
        activity.awakeSamples += !serverIsAsleep();
    }
    double elapsed = nowSeconds() - start;
    activity.cpuShare = (cpuSeconds(serverPid) - cpu) / elapsed;
    if (switches != UNKNOWN)
        activity.wakeupsPerSecond = (contextSwitches(serverPid) - switches) / elapsed;
    return activity;
}

/* A spinner on a busy machine may get little CPU time, but it is always waiting for more. */
static bool isRestful(Activity activity) {
    return activity.cpuShare < MAX_CPU_SHARE && activity.awakeSamples <= SAMPLES / 2 &&
           activity.wakeupsPerSecond < MAX_WAKEUPS_PER_SECOND;
}

static _Noreturn void failRestless(Activity activity) {
    const char *wakeups =
        formatText(", is switched out %.0f times a second,", activity.wakeupsPerSecond);
    fail("With nothing to do, the server never rests: it uses %.0f%% of a CPU%s and was awake at "
         "%d of %d glances.",
         activity.cpuShare * 100, activity.wakeupsPerSecond > 0 ? wakeups : "",
         activity.awakeSamples, SAMPLES);
}

void expectIdle(void) {
    double start = nowSeconds(), cpu = cpuSeconds(serverPid);
    if (cpu == UNKNOWN) needFigure(UNKNOWN, "CPU time");
    for (;;) {
        Activity activity = watchForAWhile();
        if (!isRunning(&server)) fail("The server should be waiting for work, but it is gone.");
        if (isRestful(activity)) return;
        bool burntEnough = cpuSeconds(serverPid) - cpu > settings.patience / 5;
        if (burntEnough || nowSeconds() - start > settings.patience) failRestless(activity);
    }
}

long needFigure(long figure, const char *what) {
    if (figure == UNKNOWN) waitForExit(&server, 0.05); /* a dying process has no figures either */
    if (!isRunning(&server)) fail("The server is gone.");
    if (figure == UNKNOWN) skip("This system does not tell of a process's %s.", what);
    return figure;
}
