/* Running out of descriptors, or of room for clients. */
#define _GNU_SOURCE /* prlimit */
#include "../check.h"

#include <sys/resource.h>
#include <sys/select.h>

#define REFUSAL "max number of clients reached\n"

static const char *acceptFails(void) {
    return formatText("When accept() fails with EMFILE, Linux leaves the client queued, so trying "
                      "again at once spins. Do not exit: %s.",
                      settings.stage < 3 ? "wait a little"
                                         : "close a spare descriptor to accept the client and "
                                           "refuse it, or stop watching the listener for a while");
}

static void expectRefusal(void) {
    const char *sent = "nothing: a client that is turned away need not speak first";
    int client = newClient();
    char line[256];
    size_t length = receiveLine(client, line, sizeof line, settings.patience);
    if (length == 0 || line[length - 1] != '\n') {
        const char *reason = describeErrno(errno);
        failExchange(sent, formatText("no whole line (%s): %s", quoteText(line), reason));
    }
    if (settings.strict && strcmp(line, REFUSAL) != 0)
        failExchange(sent, formatText("%s, not %s", quoteText(line), quoteText(REFUSAL)));
    expectClosedAfter(client, sent);
    close(client);
}

static void expectRecovery(int clients[], int count) {
    step("talking to the clients that the full server already had",
         "Failing to take a new client must leave the others alone.");
    for (int i = 0; i < count; i++) expectEcho(clients[i], "still here\n");
    step("connecting after those clients have left",
         "The server stopped accepting when it was full, and never started again.");
    for (int i = 0; i < count; i++) resetConnection(clients[i]);
    newServedClient();
}

/* Takes the descriptors away from outside, which works even on a server of one client at a time. */
CHECK("accept-error", PROMISE, 1, "a failing accept() causes no exit or spin") {
    if (!onLinux()) skip("Changing the limits of a running process needs Linux's prlimit().");
#ifdef __linux__
    startServer(NULL);
    step("connecting while the server can open no more descriptors", acceptFails());
    int first = newServedClient();
    struct rlimit usual, none;
    if (prlimit(serverPid, RLIMIT_NOFILE, NULL, &usual) < 0) skip("prlimit: %s.", strerror(errno));
    none = usual;
    none.rlim_cur = needFigure(descriptorCount(serverPid), "descriptors") - 1;
    close(first);
    WAIT_UNTIL(descriptorCount(serverPid) <= (long)none.rlim_cur, settings.patience);
    prlimit(serverPid, RLIMIT_NOFILE, &none, NULL);
    /* A blocking accept() has set a descriptor aside already, so it takes two to make it fail. */
    close(newClient());
    int waiting = newClient();
    expectIdle();
    step("connecting once descriptors are to be had again",
         "The server stopped accepting when accept() failed, and never started again.");
    prlimit(serverPid, RLIMIT_NOFILE, &usual, NULL);
    close(waiting);
    newServedClient();
#endif
}

CHECK("out-of-descriptors", PROMISE, 2, "a full server serves and recovers") {
    enum { LIMIT = 64 };
    int clients[LIMIT];
    startServerWith(NULL, &(ProcessOptions){.hardDescriptors = LIMIT});
    step(formatText("connecting more clients than `ulimit -n %d` allows", LIMIT), acceptFails());
    int count = fillServer(clients, LIMIT);
    /* macOS drops the connection that it had no descriptor for, so that client is told nothing. */
    if (settings.strict && settings.stage >= 3 && onLinux()) expectRefusal();
    newClient();
    expectIdle();
    expectRecovery(clients, count);
}

CHECK("spare", ON_REQUEST, 3, "a server with no descriptor left refuses each new client") {
    enum { LIMIT = 64 };
    int clients[LIMIT];
    if (!onLinux()) skip("Only Linux keeps a connection that accept() had no descriptor for.");
    startServerWith(NULL, &(ProcessOptions){.hardDescriptors = LIMIT});
    step(formatText("connecting more clients than `ulimit -n %d` allows", LIMIT),
         "Close the spare, accept the client, send it a line and close it. Then always open the "
         "spare again, even if that accept() failed.");
    fillServer(clients, LIMIT);
    for (int i = 0; i < 2; i++) expectRefusal();
}

CHECK("maxclients", PROMISE, 2, "a client past --maxclients is told so") {
    int clients[3];
    startServer(FLAGS("--maxclients", "3"));
    step("connecting 3 clients, with --maxclients 3", "The limit is off by one.");
    growCrowd(clients, 0, 3);
    step("connecting a 4th client, with --maxclients 3",
         "Past the limit, accept the client, write one line that says why, and close it.");
    for (int i = 0; i < 3; i++) expectRefusal();
    step("connecting after one client has closed and one has reset",
         "The count of clients goes up for one that is turned away, or fails to go down for one "
         "that leaves.");
    close(clients[0]);
    resetConnection(clients[1]);
    clients[0] = newServedClient();
    clients[1] = newServedClient();
    step("connecting a 4th client again",
         "The count goes down for a client that it never included.");
    expectRefusal();
    expectRecovery(clients, 3);
}

CHECK("raise-limit", PROMISE, 2, "the descriptor limit is raised to fit") {
    enum { CLIENTS = 100, NEEDED = 256 };
    int clients[CLIENTS];
    if (raiseDescriptorLimit(NEEDED) < NEEDED) skip("The hard descriptor limit is too low.");
    startServerWith(FLAGS("--maxclients", "100"), &(ProcessOptions){.softDescriptors = 64});
    step("connecting 100 clients, with --maxclients 100 and `ulimit -Sn 64`",
         "The soft descriptor limit is too low for --maxclients. Raise it with setrlimit().");
    growCrowd(clients, 0, CLIENTS);
}

CHECK("low-limit", BOOK_ONLY, 2, "a limit that cannot be raised is reported") {
    startServerWith(NULL, &(ProcessOptions){.hardDescriptors = 64});
    step("starting with `ulimit -n 64`", "Say how many clients fit when --maxclients cannot.");
    newServedClient();
    if (!strstr(processOutput(&server), "ulimit"))
        fail("The server gave no warning naming ulimit.");
}

CHECK("fd-setsize", PROMISE, 3, "clients past FD_SETSIZE are served or turned away") {
    enum { CLIENTS = FD_SETSIZE + 16, NEEDED = CLIENTS + 64 };
    static int clients[CLIENTS];
    if (raiseDescriptorLimit(NEEDED) < NEEDED) skip("The hard descriptor limit is too low.");
    startServer(NULL);
    step(formatText("connecting more clients than the %d that fit an fd_set", FD_SETSIZE),
         "FD_SET() past FD_SETSIZE writes outside the set. Close such a client at once.");
    int count = FD_SETSIZE - 200;
    growCrowd(clients, 0, count);
    for (int i = count; i < CLIENTS; i++) {
        int client = newClient();
        Welcome welcome = greet(client);
        if (welcome == IGNORED && !waitForSocket(client, POLLIN, settings.patience))
            fail("Client %d was neither served nor turned away.", i + 1);
        if (welcome == SERVED) clients[count++] = client;
    }
    if (settings.usesSelect && count == CLIENTS) fail("No client was turned away.");
    expectRecovery(clients, count);
}
