/* For the build path: an echo server's first signs of life, and what one step alone asks for. */
#include "../check.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

CHECK("good-flag", ON_REQUEST, 1, "a good port gives no error") {
    step("starting with a good --port", "Exit with status 0, or keep running.");
    int port = freePort();
    launch(formatText("%d", port), NULL, NULL);
    WAIT_UNTIL(!isRunning(&server) || waitUntilListening(&server, port, 0.1), settings.patience);
    if (exitCode(&server) > 0) fail("It fails with a good flag too.");
    releaseServer();
}

CHECK("listens", ON_REQUEST, 1, "a client can connect") {
    startServer(NULL);
    step("connecting",
         "Bind to 127.0.0.1, with the port in network byte order, and call listen().");
    newClient();
}

CHECK("accepts", ON_REQUEST, 1, "one client after another is accepted and closed") {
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
        expectClosedAfter(client, "nothing, and then the end of input");
    }
}

/* Whether the server closes the client or dies holding it, its side closes first. */
CHECK("rebind", ON_REQUEST, 1, "a restarted server can have its port") {
    startServer(NULL);
    step("restarting on the same port, after a client has come and gone",
         "The old connection holds the port in TIME_WAIT. Set SO_REUSEADDR before bind().");
    int client = newClient();
    greet(client);
    close(client);
    client = newClient();
    sleepSeconds(0.02);
    awaitSleep();
    endServer(SIGKILL, settings.patience);
    releaseServer();
    close(client);
    launch(formatText("%d", serverPort), NULL, NULL);
    if (!waitUntilListening(&server, serverPort, 2 * settings.patience))
        fail("The new server does not listen on port %d.", serverPort);
}

CHECK("first-echo", ON_REQUEST, 1, "the first line comes back") {
    startServer(NULL);
    step("sending one line", "Write back only as many bytes as read() returned, and then close.");
    int client = newClient();
    expectEcho(client, "hello\n");
    shutdown(client, SHUT_WR);
    expectClosed(client);
}

/* Only a write that has sent some of its bytes comes back short, and where the socket fills is the
 * kernel's choice. So it is filled many times, to a different point each time. */
CHECK("interrupted-write", ON_REQUEST, 1, "a short write loses nothing") {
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
    awaitSleep();
    return strlen(processOutput(&server));
}

static void expectMorePrinted(size_t before) {
    if (!WAIT_UNTIL(strlen(processOutput(&server)) > before, settings.patience))
        fail("It printed nothing more.");
}

CHECK("narrates", ON_REQUEST, 3, "--trace tells of each turn") {
    startServer(FLAGS("--quiet", "--trace"));
    step("connecting to a server started with --quiet --trace",
         "Print a line for each turn of the loop, and flush it.");
    size_t before = printedWhenAsleep();
    newServedClient();
    expectMorePrinted(before);
}

CHECK("listener-mode", ON_REQUEST, 3, "the listener is non-blocking") {
    if (!onLinux()) skip("Only Linux shows the flags of another process's socket.");
    startServer(NULL);
    step("looking at the listener's flags", "Set O_NONBLOCK on the listener, with fcntl().");
    newServedClient();
    TcpSocket listener = {0};
    findSocket(serverPort, 0, &listener);
    if (!(needFigure(socketFlags(serverPid, listener.inode), "socket flags") & O_NONBLOCK))
        fail("The listener is blocking, so accept() waits when the queue is empty.");
}

/* A socket fills up at the end of a segment. So larger echoes end in a short write, not EAGAIN. */
CHECK("no-room", ON_REQUEST, 3, "a write that takes no bytes is not an error") {
    if (!onLinux()) skip("Filling a socket exactly needs Linux.");
    startServer(NULL);
    step("sending one packet at a time without reading, until the server's socket is full",
         "On a socket with no room at all, write() fails with EAGAIN. Treat that as a write of 0 "
         "bytes, and pause the client.");
    Stream stream = newStream(newNarrowClient());
    int segment = 0;
    getsockopt(stream.fd, IPPROTO_TCP, TCP_MAXSEG, &segment, &(socklen_t){sizeof segment});
    for (int i = 0; i < 200 && WAIT_UNTIL(serverIsAsleep(), 0.2); i++) pushStream(&stream, segment);
}

CHECK("loop-narrates", ON_REQUEST, 4, "--trace shows what the loop does") {
    startServer(FLAGS("--quiet", "--trace"));
    step("looking for the loop's own lines in the trace",
         "Under --trace, give the loop its function for printing, and flush each line.");
    newServedClient();
    expectPrinted(" is readable");
}

CHECK("edge", ON_REQUEST, 3, "under --edge, no input is stranded") {
    if (!tryStartServer(FLAGS("--edge"), NULL)) skip("The server does not take --edge.");
    step("sending more than one read() can take while the server is suspended, under --edge",
         "An edge is reported once. Read until EAGAIN, or have epoll report the client again. "
         "EAGAIN is no reason to drop the client.");
    Stream stream = newStream(newServedClient());
    freezeServer();
    while (pushStream(&stream, 1 << 20)) continue;
    thawServer();
    echoStream(&stream, 0);
}

CHECK("cron", ON_REQUEST, 5, "the cron runs again and again, as --hz says") {
    startServer(FLAGS("--trace", "--hz", "50"));
    step("watching a server that has no clients, started with --trace --hz 50",
         "Create the cron at start-up, and have it return the milliseconds until its next run.");
    for (int i = 0; i < 3; i++) expectMorePrinted(printedWhenAsleep());

    startServer(FLAGS("--trace", "--hz", "1"));
    step("watching it for less than a second, with --trace --hz 1",
         "The time until the cron's next run is 1000 milliseconds divided by --hz.");
    int runs = 0;
    for (double end = nowSeconds() + 0.6; nowSeconds() < end;) {
        size_t before = printedWhenAsleep();
        sleepSeconds(0.03);
        runs += printedWhenAsleep() > before;
    }
    if (runs > 3) fail("It woke and printed %d times.", runs);
}

CHECK("signal-pipe", ON_REQUEST, 5, "there is a pipe for signals") {
    if (!onLinux()) skip("Only Linux shows another process's descriptors.");
    startServer(NULL);
    step("looking at the server's descriptors",
         "If the signal handler only sets a flag, a signal that comes just before the poll is not "
         "seen until the sleep ends. Have it write to a pipe that the loop watches.");
    newServedClient(); /* so the listener and this client are two of its sockets */
    if (findDescriptor(serverPid, "pipe:", 1) == -1 &&
        findDescriptor(serverPid, "socket:", 3) == -1 &&
        findDescriptor(serverPid, "anon_inode:[eventfd]", 0) == -1 &&
        findDescriptor(serverPid, "anon_inode:[signalfd]", 0) == -1)
        fail("The server has no pipe, socket pair or eventfd.");
}

CHECK("farewell", ON_REQUEST, 5, "it says what stopped it, and how much it read") {
    startServer(NULL);
    step("sending 123456 bytes, and then SIGTERM with the client still connected",
         "When the loop has stopped, print the signal's name and the sum of what read() returned.");
    Stream stream = newStream(newClient());
    echoStream(&stream, 123456);
    signalServer(SIGTERM);
    expectExit(0);
    expectPrinted("SIGTERM");
    expectPrinted("123456");
}

CHECK("before-sleep", ON_REQUEST, 6, "the server's turns have a beforesleep") {
    startServer(FLAGS("--quiet", "--trace"));
    step("looking for the hook in the trace", "Set a hook with aeSetBeforeSleepProc.");
    newServedClient();
    expectPrinted("beforesleep");
}
