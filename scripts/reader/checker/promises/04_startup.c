/* Starting, and refusing to start. */
#include "../check.h"

/* It may open its port first, and complain after. */
static void expectComplaint(void) {
    if (onLinux() && findListener(server.pid, 0, &(TcpSocket){0})) awaitStart(0);
    if (!waitForExit(&server, onLinux() ? 0 : settings.patience)) fail("The server keeps running.");
    if (exitCode(&server) == 0 || exitCode(&server) >= 126)
        fail("It should exit with a status that means failure, such as 1.");
    int lines = 0;
    for (const char *at = processOutput(&server); *at; at++) lines += *at == '\n' || !at[1];
    if (lines == 0) fail("It exits without saying why.");
    if (lines > 1 && settings.strict) fail("It printed %d lines where one would do.", lines);
    releaseServer();
}

CHECK("port-in-use", PROMISE, 1, "a port in use gives a message and a failing exit") {
    startServer(NULL);
    Process first = setServerAside();
    step("starting a second server on the same port",
         "Check what bind() returns. Say that the port is taken and that --port picks another, and "
         "exit 1. SO_REUSEPORT would hide the clash.");
    launch(formatText("%d", serverPort), NULL, NULL);
    expectComplaint();
    freeProcess(&first);
}

CHECK("bad-flag", PROMISE, 1, "a bad flag or port gives a message and a failing exit") {
    step("starting with --no-such-flag", "Name the flag that is not known, and exit 1.");
    serverPort = freePort();
    launch(formatText("%d", serverPort), FLAGS("--no-such-flag"), NULL);
    expectComplaint();
    serverPort = 0;
    /* Cut to 16 bits or read by atoi(), each of these is a port that works. */
    for (int i = 0; i < 2; i++) {
        const char *port = i ? formatText("%dx", freePort()) : formatText("%d", freePort() + 65536);
        step(formatText("starting with --port %s", port),
             "atoi() and htons() take anything. Use strtol(), and check its end and its range.");
        launch(port, NULL, NULL);
        expectComplaint();
    }
}

/* The side that closes first keeps the port in TIME_WAIT, so the server goes first. */
CHECK("restart", PROMISE, 1, "a restarted server binds at once") {
    startServer(NULL);
    step("restarting on the same port, after the server was killed with a client connected",
         "The old connection holds the port in TIME_WAIT. Set SO_REUSEADDR before bind().");
    int client = newServedClient();
    endServer(SIGKILL, settings.patience);
    releaseServer();
    expectClosedAfter(client, "nothing");
    close(client);
    launch(formatText("%d", serverPort), NULL, NULL);
    if (!serverListens()) fail("The new server does not listen on port %d.", serverPort);
    newServedClient();
}

CHECK("bind", PROMISE, 1, "--bind chooses the address, IPv6 too") {
    if (connectWith("::1", freePort(), 0) < 0 && errno != ECONNREFUSED)
        skip("This machine has no IPv6 loopback address.");
    step("connecting to a server started with --bind ::1",
         "Pass the address to getaddrinfo(), and make the socket of the family that it returns.");
    bool started = tryStartServer(FLAGS("--bind", "::1"), NULL);
    int client = started ? connectWith("::1", serverPort, 0) : -1;
    if (client < 0 && settings.strict) fail("Could not connect to [::1]:%d.", serverPort);
    if (client < 0)
        skip("The server does not obey --bind ::1. The book's stages do; yours need not.");
    expectEcho(client, "over IPv6\n");
    if (connectTo(serverPort) >= 0) fail("The server listens on 127.0.0.1 as well.");
}
