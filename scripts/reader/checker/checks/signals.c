/* Signals that must not stop the server, and signals that must. */
#include "../check.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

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
    if (endServer(signalNumber, settings.patience) == -1) fail("The server keeps running.");
    if (exitCode(&server) != 0) fail("It should exit with status 0.");
    releaseServer();
}

static void checkSigint(void) {
    expectCleanExit(SIGINT, "SIGINT");
}

static void checkSigterm(void) {
    expectCleanExit(SIGTERM, "SIGTERM");
}

static int logPipe[2];

static void logToPipe(void) {
    dup2(logPipe[1], STDOUT_FILENO);
}

/* The flag is shared with the server, which has no line to print meanwhile. */
static void fillLog(void) {
    fcntl(logPipe[1], F_SETFL, O_NONBLOCK);
    while (write(logPipe[1], "\n", 1) == 1) continue;
    fcntl(logPipe[1], F_SETFL, 0);
}

static void checkSecondSignal(void) {
    if (pipe(logPipe) == -1) skip("The checker cannot make a pipe.");
    startServerWith(NULL, &(ProcessOptions){.prepare = logToPipe});
    step("sending SIGINT and then SIGTERM to a server that is stuck, writing to a full log",
         "The loop cannot act on a signal now. On a second one, have the handler call _exit().");
    newServedClient();
    fillLog();
    if (greet(newClient()) != IGNORED) fail("The full log did not hold the server up.");
    signalServer(SIGINT);
    if (endServer(SIGTERM, settings.patience) == -1) fail("The server keeps running.");
    releaseServer();
}

static const Check checks[] = {
    {"interrupt", checkInterrupt, PROMISE, 1, "an interrupted system call loses nothing"},
    {"sigint", checkSigint, PROMISE, 5, "SIGINT stops the server cleanly"},
    {"sigterm", checkSigterm, PROMISE, 5, "SIGTERM stops the server cleanly"},
    {"second-signal", checkSecondSignal, BOOK_ONLY, 5, "a second signal ends even a stuck loop"},
};
ADD_CHECKS(70, checks)
