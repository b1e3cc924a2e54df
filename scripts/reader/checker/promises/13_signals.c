/* Signals that must not stop the server, and signals that must. */
#include "../check.h"

#include <fcntl.h>

static void interruptServer(void) {
    WAIT_UNTIL(serverIsAsleep(), 1);
    freezeServer();
    thawServer();
}

CHECK("interrupt", PROMISE, 1, "an interrupted system call loses nothing") {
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
    expectExit(0);
}

CHECK("sigint", PROMISE, 5, "SIGINT stops the server cleanly") {
    expectCleanExit(SIGINT, "SIGINT");
}

CHECK("sigterm", PROMISE, 5, "SIGTERM stops the server cleanly") {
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

CHECK("second-signal", BOOK_ONLY, 5, "a second signal ends even a stuck loop") {
    if (pipe(logPipe) == -1) skip("The checker cannot make a pipe.");
    startServerWith(NULL, &(ProcessOptions){.prepare = logToPipe});
    step("sending SIGINT and then SIGTERM while the server's loop cannot run",
         "On a second signal, of either kind, have the signal handler itself call _exit(1).");
    newServedClient();
    fillLog();
    /* If its log cannot hold it up, both signals are made to arrive before its loop can run. */
    bool isStuck = greet(newClient()) == IGNORED;
    if (!isStuck) freezeServer();
    signalServer(SIGINT);
    signalServer(SIGTERM);
    if (!isStuck) thawServer();
    if (!waitForExit(&server, settings.patience)) fail("The server keeps running.");
    if (!isStuck && exitCode(&server) == 0)
        fail("After two signals at once it exited with status 0, as it does after one.");
    releaseServer();
}
