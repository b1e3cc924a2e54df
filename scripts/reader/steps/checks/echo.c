/* For the build path: an echo server's first signs of life, and the book's own flags. */
#include "../../checker/check.h"

#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static void checkGoodFlag(void) {
    step("starting with a good --port", "Exit with status 0, or keep running.");
    int port = freePort();
    launch(formatText("%d", port), NULL, NULL);
    WAIT_UNTIL(!isRunning(&server) || waitUntilListening(&server, port, 0.1), settings.patience);
    if (exitCode(&server) > 0) fail("It fails with a good flag too.");
    releaseServer();
}

static void checkListens(void) {
    startServer(NULL);
    step("connecting",
         "Bind to 127.0.0.1, with the port in network byte order, and call listen().");
    newClient();
}

static void checkAccepts(void) {
    startServer(NULL);
    step(
        "connecting, sending nothing, and waiting to be closed, three times",
        settings.stage < 3
            ? "Call accept() in a loop, and close the descriptor that it returns, not the listener."
            : "Close a client at the end of its input, and delete its events first: the next "
              "client gets the same descriptor.");
    for (int i = 0; i < 3; i++) {
        int client = newClient();
        shutdown(client, SHUT_WR);
        expectClosed(client, "nothing, and then the end of input");
    }
}

/* Whether the server closes the client or dies holding it, its side closes first. */
static void checkRebind(void) {
    startServer(NULL);
    step("restarting on the same port, after a client has come and gone",
         "The old connection holds the port in TIME_WAIT. Set SO_REUSEADDR before bind().");
    int client = newClient();
    greet(client);
    close(client);
    client = newClient();
    sleepSeconds(0.02);
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
    endServer(SIGKILL, settings.patience);
    releaseServer();
    close(client);
    launch(formatText("%d", serverPort), NULL, NULL);
    if (!waitUntilListening(&server, serverPort, 2 * settings.patience))
        fail("The new server does not listen on port %d.", serverPort);
}

static void checkFirstEcho(void) {
    startServer(NULL);
    step("sending one line", "Write back as many bytes as read() returned, and nothing else.");
    expectEcho(newClient(), "hello\n");
}

/* Only a write that has sent some of its bytes comes back short, and where the socket fills is the
 * kernel's choice. So it is filled many times, to a different point each time. */
static void checkInterruptedWrite(void) {
    startServer(NULL);
    step("suspending and resuming the server while it is blocked in write()",
         "A write() that is interrupted returns how many bytes it has taken. Write the rest.");
    for (size_t round = 1; round <= 6; round++) {
        Stream stream = newStream(newNarrowClient());
        echoStream(&stream, round * 1000);
        floodStream(&stream);
        freezeServer();
        thawServer();
        echoStream(&stream, 100);
        close(stream.fd);
    }
}

static size_t printedWhenAsleep(void) {
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
    return strlen(processOutput(&server));
}

static void expectMorePrinted(size_t before) {
    if (!WAIT_UNTIL(strlen(processOutput(&server)) > before, settings.patience))
        fail("It printed nothing more.");
}

static void checkNarrates(void) {
    startServer(FLAGS("--quiet", "--trace"));
    step("connecting to a server started with --quiet --trace",
         "Print a line for each turn of the loop, and flush it.");
    size_t before = printedWhenAsleep();
    newServedClient();
    expectMorePrinted(before);
}

static void checkLoopNarrates(void) {
    startServer(FLAGS("--quiet", "--trace"));
    step("looking for the loop's own lines in the trace", "Call aeSetTraceProc under --trace.");
    newServedClient();
    if (!WAIT_UNTIL(strstr(processOutput(&server), " is readable") != NULL, settings.patience))
        fail("No line says that a descriptor is readable.");
}

static void checkEdge(void) {
    if (!tryStartServer(FLAGS("--edge"), NULL)) skip("The server does not take --edge.");
    step("sending more than one read() can take while the server is suspended, under --edge",
         "An edge is reported once. Read until EAGAIN, or have epoll report the client again.");
    Stream stream = newStream(newServedClient());
    freezeServer();
    while (pushStream(&stream, 1 << 20)) continue;
    thawServer();
    echoStream(&stream, 0);
}

static void checkCron(void) {
    startServer(FLAGS("--trace", "--hz", "50"));
    step("watching a server that has no clients, started with --trace --hz 50",
         "Create the cron at start-up, and have it return the milliseconds until its next run.");
    for (int i = 0; i < 3; i++) expectMorePrinted(printedWhenAsleep());
}

static void checkBeforeSleep(void) {
    startServer(FLAGS("--quiet", "--trace"));
    step("looking for the hook in the trace", "Set a hook with aeSetBeforeSleepProc.");
    newServedClient();
    if (!WAIT_UNTIL(strstr(processOutput(&server), "beforesleep") != NULL, settings.patience))
        fail("No turn has run beforesleep.");
}

static const Check checks[] = {
    {"good-flag", checkGoodFlag, ON_REQUEST, 1, "a good port gives no error"},
    {"listens", checkListens, ON_REQUEST, 1, "a client can connect"},
    {"accepts", checkAccepts, ON_REQUEST, 1, "one client after another is accepted and closed"},
    {"rebind", checkRebind, ON_REQUEST, 1, "a restarted server can have its port"},
    {"first-echo", checkFirstEcho, ON_REQUEST, 1, "the first line comes back"},
    {"interrupted-write", checkInterruptedWrite, ON_REQUEST, 1, "a short write loses nothing"},
    {"narrates", checkNarrates, ON_REQUEST, 3, "--trace tells of each turn"},
    {"loop-narrates", checkLoopNarrates, ON_REQUEST, 4, "--trace shows what the loop does"},
    {"edge", checkEdge, ON_REQUEST, 3, "under --edge, no input is stranded"},
    {"cron", checkCron, ON_REQUEST, 5, "the cron runs again and again"},
    {"before-sleep", checkBeforeSleep, ON_REQUEST, 6, "the server's turns have a beforesleep"},
};
ADD_CHECKS(100, checks)
