#include "../../../scripts/exercises/marks.h"

#define MY_TURN "my turn?\n"

static int newWaitingClient(void) {
    int client = newClient();
    say(client, MY_TURN);
    return client;
}

/* One that failed pool-rest may never sleep. One glance could miss a thread that was just woken. */
static void letServerSettle(void) {
    if (!hasFailed("pool-rest")) {
        expectIdle();
        return;
    }
    for (int i = 0; i < 3; i++) {
        sleepSeconds(0.02);
        WAIT_UNTIL(serverIsAsleep(), settings.patience / 20);
    }
}

static void expectWaiting(int clients[], int count) {
    letServerSettle();
    for (int i = 0; i < count; i++)
        if (waitForSocket(clients[i], POLLIN, 0))
            fail("A client that should be waiting was answered or closed.");
}

/* Returns any that has its echo, and leaves -1 in its place. The order is for pool-queue. */
static int takeServed(int clients[], int count) {
    for (double deadline = nowSeconds() + settings.patience; nowSeconds() < deadline;) {
        for (int i = 0; i < count; i++) {
            int client = clients[i];
            if (client == -1 || !waitForSocket(client, POLLIN, 0)) continue;
            expectReplyTo(client, MY_TURN, MY_TURN);
            clients[i] = -1;
            return client;
        }
        sleepSeconds(0.001);
    }
    fail("A worker should be free, but no client that waits is served.");
}

CHECK("pool-rest", ON_REQUEST, 2, "workers start with the server, and sleep") {
    startServer(FLAGS("--threads", "6"));
    step("watching the server before any client has come, with --threads 6",
         "Start the workers in main(). With nothing to do they sleep in pthread_cond_wait().");
    expectIdle();
    long threads = needFigure(threadCount(serverPid), "threads");
    if (threads <= 2) fail("The server has %ld threads, the main one included.", threads);
}

CHECK("pool-queue", ON_REQUEST, 2, "N clients are served, and the rest wait in order") {
    enum { WORKERS = 3, WAITING = 4 };
    int served[WORKERS], waiting[WAITING];
    startServer(FLAGS("--threads", "3"));
    step("connecting 3 clients, with --threads 3",
         "Fewer than 3 workers run, or one holds the queue's lock while it serves.");
    growCrowd(served, 0, WORKERS);
    step("connecting more clients than there are workers",
         "They must wait in a queue, and nothing may spin meanwhile.");
    for (int i = 0; i < WAITING; i++) waiting[i] = newWaitingClient();
    expectWaiting(waiting, WAITING);
    step("letting one client leave at a time",
         "The worker that comes free must take the client that has waited longest.");
    for (int i = 0; i < WAITING; i++) {
        close(i == 0 ? served[1] : waiting[i - 1]);
        if (!inputComes(waiting[i])) fail("The client that has waited longest is not served.");
        expectReplyTo(waiting[i], MY_TURN, MY_TURN);
        expectWaiting(waiting + i + 1, WAITING - i - 1);
    }
}

/* Several rounds, so that a ring of --maxclients places wraps round. */
CHECK("pool-limit", ON_REQUEST, 2, "waiting clients count towards --maxclients") {
    enum { LIMIT = 3 };
    startServer(FLAGS("--threads", "1", "--maxclients", "3"));
    for (int round = 0; round < 3; round++) {
        step("connecting a 4th client, with --threads 1 and --maxclients 3",
             "The main thread must go on accepting, and count the clients that wait.");
        int clients[LIMIT] = {newServedClient(), newWaitingClient(), newWaitingClient()};
        expectReplyTo(newClient(), "", "max number of clients reached\n");
        letServerSettle();
        if (waitForSocket(clients[1], POLLIN, 0) && waitForSocket(clients[2], POLLIN, 0))
            fail("No client waits.");
        step("serving the 3 in turn", "The queue loses a client, perhaps where it wraps round.");
        close(clients[0]);
        for (int i = 1; i < LIMIT; i++) close(takeServed(clients + 1, LIMIT - 1));
        letServerSettle();
    }
}

CHECK("pool-size", ON_REQUEST, 2, "the number of threads never changes") {
    enum { WORKERS = 6, CLIENTS = 300 };
    startServer(FLAGS("--threads", "6"));
    step("counting threads before any client has come, with --threads 6",
         "Start just that many workers in main().");
    letServerSettle();
    long threads = needFigure(threadCount(serverPid), "threads");
    if (threads <= WORKERS || threads > WORKERS + 2) /* one may be a sanitizer's */
        fail("The server has %ld threads, the main one included.", threads);

    step(formatText("connecting %d clients, then letting each leave after its echo", CLIENTS),
         "A thread is made or ended for a client, or the queue is too short for --maxclients.");
    int clients[CLIENTS];
    if (raiseDescriptorLimit(2 * CLIENTS) < 2 * CLIENTS) skip("`ulimit -Hn` is too low.");
    for (int i = 0; i < CLIENTS; i++) clients[i] = newWaitingClient();
    for (int i = 0; i < CLIENTS; i++) {
        int client = takeServed(clients, CLIENTS);
        long now = threadCount(serverPid);
        if (now != threads) fail("The server had %ld threads, and now has %ld.", threads, now);
        close(client);
    }
}
