#include "server.h"

#include "clock.h"
#include "stats.h"

#include <signal.h>
#include <stddef.h>

enum { MAX_ARGUMENTS = 128 };

Process server;
pid_t serverPid;

void launchServer(const char *const command[], const char *const ports[], const char *const flags[],
                  const ProcessOptions *options) {
    const char *argv[MAX_ARGUMENTS + 1] = {0}, *const * parts[] = {command, ports, flags};
    for (int part = 0, count = 0; part < 3; part++)
        for (const char *const *word = parts[part]; word && *word && count < MAX_ARGUMENTS; word++)
            argv[count++] = *word;
    freeProcess(&server);
    startProcess(&server, argv, options);
    serverPid = server.pid;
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
