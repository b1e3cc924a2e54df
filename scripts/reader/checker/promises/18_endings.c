/* The failure that each stage ends on. Stage 03's is in its source, not in its behaviour. */
#include "../check.h"

#define STALE_CHAPTER                                                                              \
    "The stage has changed, and the next chapter opens on a failure that it lacks."

/* A reader's server may be better than the book's. The book's own must match its chapter. */
static void notShown(const char *why) {
    if (settings.strict) fail("%s", why);
    note("Not on this server. %s", why);
}

CHECK("ends-blocking", ENDING, 1, "where it ends: one client makes all others wait") {
    startServer(NULL);
    step("talking to the server while another client says nothing", STALE_CHAPTER);
    int silent = newServedClient(), second = newClient();
    say(second, "anyone there?\n");
    if (waitForSocket(second, POLLIN, 0.5)) {
        notShown("The second client was answered.");
        return;
    }
    close(silent);
    expectReplyTo(second, "anyone there?\n", "anyone there?\n");
    note("A second client heard nothing until the first one left. Stage 02 cures that.");
}

CHECK("ends-threads", ENDING, 2, "where it ends: every client costs a thread") {
    enum { CLIENTS = 200 };
    int clients[CLIENTS];
    startServer(NULL);
    step("connecting many clients", STALE_CHAPTER);
    clients[0] = newServedClient();
    long before = virtualBytes(serverPid);
    growCrowd(clients, 1, CLIENTS);
    long threads = needFigure(threadCount(serverPid), "threads");
    if (threads < CLIENTS) {
        notShown("It has fewer threads than clients.");
        return;
    }
    long switches = contextSwitches(serverPid);
    for (int i = 0; i < CLIENTS; i++) say(clients[i], "x");
    for (int i = 0; i < CLIENTS; i++) expectReplyTo(clients[i], "x", "x");
    note("%d clients took %ld threads and %ld MiB of address space, and one byte from each cost "
         "%ld context switches. Stage 03 cures that.",
         CLIENTS, threads, (virtualBytes(serverPid) - before) >> 20,
         contextSwitches(serverPid) - switches);
}

CHECK("ends-slots", ENDING, 4, "where it ends: silent clients keep every slot") {
    int clients[2];
    startServer(FLAGS("--maxclients", "2"));
    step("filling every slot with a silent client", STALE_CHAPTER);
    growCrowd(clients, 0, 2);
    sleepSeconds(1.2);
    if (greet(newClient()) == SERVED)
        notShown("A newcomer was served.");
    else
        note("With --maxclients 2, two silent clients kept a third one out. Stage 05 cures that.");
}

/* Microseconds of the server's CPU time for one echo, beside a crowd of silent clients. */
static double costOfEcho(const char *timeout, int clients[], int count) {
    enum { ECHOES = 300 };
    startServer(FLAGS("--timeout", timeout));
    step("timing echoes beside a crowd of silent clients", STALE_CHAPTER);
    growCrowd(clients, 0, count);
    double before = cpuSeconds(serverPid);
    for (int i = 0; i < ECHOES; i++) expectEcho(clients[0], "x");
    double cost = (cpuSeconds(serverPid) - before) / ECHOES * 1e6;
    for (int i = 0; i < count; i++) resetConnection(clients[i]);
    stopServer();
    return cost;
}

/* This one is a timing, so it is shown and never judged. */
CHECK("ends-timers", ENDING, 5, "where it ends: every turn scans every timer") {
    enum { CLIENTS = 3000 };
    static int clients[CLIENTS];
    if (settings.usesSelect || raiseDescriptorLimit(CLIENTS + 200) < CLIENTS + 200)
        skip("Showing it takes %d clients, which select() or `ulimit -Hn` rules out.", CLIENTS);
    double without = costOfEcho("0", clients, CLIENTS), with = costOfEcho("3600", clients, CLIENTS);
    note("Beside %d silent clients, an echo took %.0f us of CPU time with no idle timers, and %.0f "
         "us with a timer for each. Stage 06 keeps timers in a heap.",
         CLIENTS, without, with);
}
