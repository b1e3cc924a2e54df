#include "server.h"

enum { MAX_ARGUMENTS = 128 };

Process server;
pid_t serverPid;
int serverPort;
bool serverHasListened, serverMayDelay;
static char firstFlag[64];
static pid_t meantToEnd, portHolder;

bool isBookTest(void) {
    return currentTest && currentTest->kind == IN_GROUP;
}

/* A launcher compiles or sleeps, and then runs the server. This is the server already. */
static bool isPastLaunching(void) {
    pid_t pid = innermostProcess(&server);
    return findListener(server.pid, 0, &(TcpSocket){0}) ||
           (threadCount(pid) == 1 && (holdsSocket(pid) || !strcmp(sleepingCall(pid), "pause()")));
}

static bool spinsAlone(void) {
    return threadCount(server.pid) == 1 && cpuSeconds(server.pid) > settings.patience;
}

/* Time in which it works, or waits for a CPU, hardly counts: a busy machine is not its fault. */
void awaitStart(int port) {
    unsigned hungIn = alarm(0);
    double slept = 0, settled = 0, deadline = nowSeconds() + 24 * settings.patience;
    while (isRunning(&server) && nowSeconds() < deadline && !spinsAlone()) {
        portHolder = port ? findListener(server.pid, port, &(TcpSocket){0}) : 0;
        if (portHolder) serverPid = portHolder;
        if (portHolder || slept > 4 * settings.patience || settled > settings.patience / 12) break;
        double nap = slept > 0.1 ? 0.02 : 0.003;
        sleepSeconds(nap);
        if (familyIsAwake(server.pid)) continue;
        slept += nap;
        if (isPastLaunching()) settled += nap;
    }
    alarm(hungIn);
}

void launch(const char *port, const char *const flags[], const ProcessOptions *options) {
    const char *const *parts[] = {
        (const char *const *)settings.command, FLAGS("--port", port),
        settings.hasRedisPort ? FLAGS("--redis-port", "0") : NULL,
        settings.needsOtherFolder && !isBookTest() ? FLAGS("--dir", "/") : NULL, flags};
    const char *argv[MAX_ARGUMENTS + 1] = {0};
    for (size_t part = 0, count = 0; part < COUNT_OF(parts); part++)
        for (const char *const *word = parts[part]; word && *word && count < MAX_ARGUMENTS; word++)
            argv[count++] = *word;
    freeProcess(&server);
    startProcess(&server, argv, options);
    serverPid = server.pid;
    portHolder = 0;
    serverMayDelay = flags || options;
    serverHasListened = !onLinux() || !strcmp(port, "0"); /* these we cannot see */
    if (serverHasListened) return;
    awaitStart(atoi(port));
    serverHasListened = portHolder || findSocket(atoi(port), 0, &(TcpSocket){0});
}

bool serverListens(void) {
    if (portHolder) return isRunning(&server);
    if (!waitUntilListening(&server, serverPort, onLinux() ? 0 : 2 * settings.patience))
        return false;
    if (!findListener(server.pid, serverPort, &(TcpSocket){0}))
        serverPid = innermostProcess(&server);
    return true;
}

Process setServerAside(void) {
    Process aside = server;
    server = (Process){0};
    return aside;
}

bool tryStartServer(const char *const flags[], const ProcessOptions *options) {
    /* Twice, because another program can take the port between our choosing and its binding. */
    for (int attempt = 0; attempt < 2; attempt++) {
        double start = nowSeconds();
        serverPort = freePort();
        launch(formatText("%d", serverPort), flags, options);
        if (serverListens()) return true;
        bool wasSlow = nowSeconds() - start > 1 && !strstr(processOutput(&server), " in use");
        if (isRunning(&server) || wasSlow) break;
    }
    return false;
}

void startServerWith(const char *const flags[], const ProcessOptions *options) {
    step(flags ? formatText("starting the server with %s", flags[0])
               : "starting the server with --port N added",
         "");
    firstFlag[0] = '\0';
    if (!tryStartServer(flags, options)) {
        if (!onLinux() && !isRunning(&server))
            note("On this system the checker finds the listener by connecting and leaving at once. "
                 "A server that cannot outlive such a client fails here too.");
        if (flags && exitCode(&server) > 0 && exitCode(&server) < 126)
            blame(formatText("It does not take %s yet, which this check needs.", flags[0]));
        if (strstr(processOutput(&server), "already in use"))
            blame("That is EADDRINUSE, yet this port was free. " USE_THE_PORT);
        fail("Nothing listened on port %d.", serverPort);
    }
    if (flags && flags[0]) snprintf(firstFlag, sizeof firstFlag, "%s", flags[0]);
}

const char *flagMaybeIgnored(void) {
    return firstFlag[0] && tryStartServer(FLAGS("--no-such-flag", "1"), NULL) ? firstFlag : NULL;
}

void startServer(const char *const flags[]) {
    startServerWith(flags, NULL);
}

void signalServer(int signalNumber) {
    if (isRunning(&server)) kill(serverPid, signalNumber);
}

void freezeServer(void) {
    signalServer(SIGSTOP);
    /* The signal wakes the server, which stays runnable until it has stopped. */
    WAIT_UNTIL(runnableThreads(serverPid) <= 0, PATIENCE);
}

void thawServer(void) {
    sleepSeconds(onLinux() ? 0.002 : 0.02); /* loopback may deliver a little after send() returns */
    signalServer(SIGCONT);
}

int endServer(int signalNumber, double seconds) {
    signalServer(signalNumber);
    waitForExit(&server, seconds);
    return exitCode(&server);
}

static void acceptEnd(void) {
    if (findSanitizerReport(&server)) fail("A sanitizer reported an error.");
    meantToEnd = server.pid;
}

void releaseServer(void) {
    acceptEnd();
    freeProcess(&server);
}

bool serverHasDied(void) {
    return server.pid && server.pid != meantToEnd && !isRunning(&server);
}

void killServer(void) {
    endServer(SIGKILL, settings.patience);
    acceptEnd();
}

void expectAnyExit(void) {
    if (!waitForExit(&server, settings.patience)) fail("The server keeps running.");
    acceptEnd();
}

void expectExit(int status) {
    expectAnyExit();
    if (exitCode(&server) != status) fail("It should exit with status %d.", status);
}

bool serverIsSanitized(void) {
    return virtualBytes(serverPid) / (1024.0 * 1024 * 1024) > 4096; /* terabytes of shadow memory */
}

void stopServer(void) {
    if (!server.pid || server.pid == meantToEnd) return;
    if (!isRunning(&server)) fail("The server did not outlive the check.");
    step("stopping the server with SIGTERM, after the check itself had passed",
         "Stopping trips over something that the check's clients left behind.");
    bool mustExitCleanly = isBookTest() || (settings.strict && settings.stage >= 5);
    /* Leaks are reported on the way out, so a sanitized server gets time to leave. */
    double grace = mustExitCleanly || serverIsSanitized() ? settings.patience : 0.2;
    if (endServer(SIGTERM, grace) != 0 && mustExitCleanly) fail("It should exit with status 0.");
    acceptEnd();
    step("", "");
}
