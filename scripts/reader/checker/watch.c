#include "watch.h"

enum { SAMPLES = 10, MAX_WAKEUPS_PER_SECOND = 150 };
#define WINDOW 0.2
#define MAX_CPU_SHARE 0.05

typedef struct Activity {
    double cpuShare, wakeupsPerSecond;
    int awakeSamples;
} Activity;

Silence lastSilence;

bool serverIsAsleep(void) {
    return runnableThreads(serverPid) <= 0;
}

/* Returns whether bytes are still on their way, as when TCP waits to send a packet again. */
static bool inspectConnection(int client) {
    TcpSocket ours, theirs;
    int port = localPort(client);
    if (!findSocket(port, serverPort, &ours) || !findSocket(serverPort, port, &theirs)) return true;
    if (theirs.unacknowledged || (ours.unacknowledged && !theirs.unread)) return true;
    lastSilence.isUnaccepted = theirs.inode == 0;
    lastSilence.unread = theirs.unread;
    return false;
}

/* A crowd, or a runtime's threads, can keep a right server working for long. */
static bool spinsSince(double cpu) {
    return cpuSeconds(serverPid) - cpu > settings.patience / 10 && threadCount(serverPid) <= 3 &&
           descriptorCount(serverPid) < 32;
}

static bool awaitSocket(int client, short events, bool mayDelay) {
    double start = nowSeconds(), lastAwake = start;
    lastSilence = (Silence){0};
    if (waitForSocket(client, events, 0.05)) return true;
    double cpu = cpuSeconds(serverPid);
    while (!waitForSocket(client, events, 0.05)) {
        if (!serverIsAsleep()) lastAwake = nowSeconds();
        double now = nowSeconds();
        bool isOver = now - start > settings.patience;
        bool isHopeless = !mayDelay && (now - lastAwake > settings.patience / 5 || spinsSince(cpu));
        if (!isOver && !isHopeless) continue;
        if (inspectConnection(client) && !isOver && onLinux()) continue;
        lastSilence.seconds = now - start;
        if (!waitForSocket(client, events, 0)) return false;
    }
    lastSilence = (Silence){0};
    return true;
}

bool inputComes(int client) {
    return awaitSocket(client, POLLIN, false);
}

bool becomesReady(int client, short events) {
    return awaitSocket(client, events, serverMayDelay || !onLinux());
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
