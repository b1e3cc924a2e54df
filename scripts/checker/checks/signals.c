/* Signals that must not stop the server, and signals that must. */
#include "../check.h"

#include <signal.h>

static void interruptServer(void) {
    WAIT_UNTIL(serverIsAsleep(), 1);
    freezeServer();
    thawServer();
}

static void checkInterrupt(void) {
    startServer(NULL);
    step("suspending and resuming the server, as Ctrl-Z and fg do",
         "A signal makes a waiting call such as epoll_wait() fail with EINTR, and a blocked "
         "write() return early. Neither is an error: carry on from where it stopped.");
    interruptServer();
    Stream stream = newStream(newNarrowClient());
    echoStream(&stream, 100);
    interruptServer();
    floodStream(&stream);
    interruptServer();
    echoStream(&stream, 100);
}

static void expectCleanExit(int signalNumber, const char *name) {
    startServer(NULL);
    step(formatText("sending %s to a server with one idle and one paused client", name),
         "Catch the signal, wake the loop by writing to a pipe that it watches, and return 0 from "
         "main without waiting for clients.");
    newServedClient();
    Stream paused = newStream(newNarrowClient());
    floodStream(&paused);
    signalServer(signalNumber);
    if (!waitForExit(&server, settings.patience)) fail("The server keeps running.");
    if (exitCode(&server) != 0) fail("It should exit with status 0.");
    releaseServer();
}

static void checkSigint(void) {
    expectCleanExit(SIGINT, "SIGINT");
}

static void checkSigterm(void) {
    expectCleanExit(SIGTERM, "SIGTERM");
}

static const Check checks[] = {
    {"interrupt", checkInterrupt, PROMISE, 1, "an interrupted system call loses nothing"},
    {"sigint", checkSigint, PROMISE, 5, "SIGINT stops the server cleanly"},
    {"sigterm", checkSigterm, PROMISE, 5, "so does SIGTERM"},
};
ADD_CHECKS(70, checks)
