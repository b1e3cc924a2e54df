#include "../../../scripts/exercises/marks.h"

enum { MAX_WAITERS = 64, COMMANDS = 40 };

static void awaitNews(int client, const char *sent, const char *expected) {
    if (!inputComes(client)) failExpecting(sent, expected, "nothing");
}

static void hear(int client, const char *sent, const char *reply) {
    awaitNews(client, quoteText(sent), quoteText(reply));
    expectReplyTo(client, sent, reply);
}

static void hearEnd(int client, const char *sent) {
    awaitNews(client, quoteText(sent), "the end of the connection");
    expectClosedAfter(client, quoteText(sent));
}

static void order(int client, const char *command, const char *reply) {
    say(client, command);
    hear(client, command, reply);
}

static int newAsker(const char *reply) {
    int client = newClient();
    order(client, "L\n", reply);
    return client;
}

static int startWithHolder(void) {
    startServer(NULL);
    step("asking for a lock that is free", "");
    return newAsker("yours\n");
}

static void quit(int client) {
    say(client, "Q\n");
    hearEnd(client, "Q\n");
    close(client);
}

static void handOver(int holder, int next) {
    order(holder, "U\n", "released\n");
    hear(next, "L\n", "yours\n");
}

CHECK("lock-taken-twice", ON_REQUEST, 4, "T from the holder changes nothing") {
    symptomIs("crashes");
    int holder = startWithHolder(), waiter = newAsker("wait\n");
    step("sending T from the client that holds the lock", "");
    order(holder, "T\n", "yours\n");
    order(holder, "TTL\n", "yours\nyours\nyours\n");
    step("passing the lock on after that", "");
    order(waiter, "L\n", "wait\n");
    handOver(holder, waiter);
}

static int countLinesPrinted(void) {
    int count = 0;
    for (const char *at = processOutput(&server); (at = strchr(at, '\n')); at++) count++;
    return count;
}

/* A server may use little CPU and still never rest. Then its trace has more to tell for each
 * command than it had before, in whatever words, and at any speed. */
static void expectNoNeedlessWork(void) {
    stopServer();
    startServer(FLAGS("--trace"));
    step("reading --trace, before and after one waiter ends its input and another closes", "");
    int holder = newAsker("yours\n"), listening = newAsker("wait\n"), gone = newAsker("wait\n");
    int start = countLinesPrinted();
    for (int i = 0; i < COMMANDS; i++) order(holder, "L", "yours\n");
    int before = countLinesPrinted(), usual = before - start;
    if (usual < 2 * COMMANDS) fail("--trace no longer shows the loop's events.");
    shutdown(listening, SHUT_WR);
    close(gone);
    for (int sent = 1; sent <= COMMANDS; sent++) {
        order(holder, "L", "yours\n");
        int extra = countLinesPrinted() - before - usual * sent / COMMANDS;
        if (extra > COMMANDS * 3 / 4)
            fail("The server never rests: %d commands took %d more lines than before.", sent,
                 extra);
    }
}

CHECK("lock-hot", ON_REQUEST, 4, "a waiter with no more to say costs no CPU") {
    int holder = startWithHolder();
    int listening = newAsker("wait\n"), gone = newAsker("wait\n"), last = newAsker("wait\n");
    step("watching the server after one waiter has ended its input and another has closed", "");
    shutdown(listening, SHUT_WR);
    close(gone);
    order(holder, "L\n", "yours\n");
    expectIdle();
    step("releasing the lock, for the waiter that ended its input", "");
    handOver(holder, listening);
    step("waiting for that client to be disconnected, and for the lock to move on", "");
    hearEnd(listening, "L\n");
    hear(last, "L\n", "yours\n");
    expectIdle();
    expectNoNeedlessWork();
}

/* Returns the client that holds the lock afterwards. */
static int replaceWaiter(int holder, void (*leave)(int client), const char *how) {
    step(formatText("queueing three clients, of which the second %s, and then a fourth", how), "");
    int first = newAsker("wait\n"), second = newAsker("wait\n"), third = newAsker("wait\n");
    leave(second);
    for (int i = 0; i < 2; i++) order(holder, "L\n", "yours\n"); /* so that a whole turn passes */
    int fourth = newAsker("wait\n");
    handOver(holder, first);
    step("asking the fourth how it stands, when the second has left and the third is due", "");
    order(first, "U\n", "released\n");
    order(fourth, "L\n", "wait\n");
    step("passing the lock to the third, and then to the fourth", "");
    hear(third, "L\n", "yours\n");
    handOver(third, fourth);
    return fourth;
}

CHECK("lock-out-of-turn", ON_REQUEST, 4, "a latecomer gets its due place") {
    int holder = replaceWaiter(startWithHolder(), quit, "quits");
    holder = replaceWaiter(holder, resetConnection, "is reset");
    step(formatText("sending L and then Q from each of %d clients in turn, while no other waits",
                    MAX_WAITERS + 1),
         "");
    for (int i = 0; i <= MAX_WAITERS; i++) quit(newAsker("wait\n"));
    step("passing the lock to a client that asks after those", "");
    handOver(holder, newAsker("wait\n"));
}

CHECK("lock-commands", ON_REQUEST, 4, "each command gets its answer") {
    int first = startWithHolder(), second = newClient();
    step("trying each command", "");
    order(second, "U\n", "not yours\n");
    quit(newAsker("wait\n"));
    order(first, "L what?\r\nUUL", "yours\nreleased\nnot yours\nyours\n");
    order(second, "LLUT\n", "wait\nwait\nwait\nwait\n");
    step("leaving with the lock: by Q, by ending the input, and by a reset", "");
    int third = newAsker("wait\n"), fourth = newAsker("wait\n");
    quit(first);
    hear(second, "L\n", "yours\n");
    shutdown(second, SHUT_WR);
    hear(third, "L\n", "yours\n");
    resetConnection(third);
    hear(fourth, "L\n", "yours\n");
    order(fourth, "UU\n", "released\nnot yours\n");
}

CHECK("lock-queue", ON_REQUEST, 4, "waiters get the lock in order") {
    int holder = startWithHolder(), waiters[MAX_WAITERS];
    step(formatText("queueing %d clients, and one more", MAX_WAITERS), "");
    for (int i = 0; i < MAX_WAITERS; i++) waiters[i] = newAsker("wait\n");
    newAsker("busy\n");
    step("passing the lock down the queue, of which every third has quit", "");
    for (int i = 0; i < MAX_WAITERS; i += 3) quit(waiters[i]);
    for (int i = 0; i < MAX_WAITERS; i++) {
        if (i % 3 == 0) continue;
        handOver(holder, waiters[i]);
        holder = waiters[i];
    }
    order(holder, "UL\n", "released\nyours\n");
}

CHECK("lock-deaf", ON_REQUEST, 4, "a holder that never reads loses the lock") {
    enum { MAX_SENT = 2 << 20 }; /* the answers are six times that, which no socket holds */
    startServer(NULL);
    step("asking again and again as the holder, and reading nothing",
         "A holder whose socket is full must be disconnected, and the lock must move on.");
    int holder = newNarrowClient();
    order(holder, "L", "yours\n");
    int waiter = newAsker("wait\n");
    char commands[1024];
    memset(commands, 'L', sizeof commands);
    for (int sent = 0; sent < MAX_SENT && !waitForSocket(waiter, POLLIN, 0);) {
        if (!sendAll(holder, commands, sizeof commands, settings.patience)) break;
        sent += sizeof commands;
    }
    hear(waiter, "L\n", "yours\n");
}

CHECK("lock-taken", ON_REQUEST, 4, "T takes the lock from another client") {
    int holder = startWithHolder(), waiter = newAsker("wait\n"), taker = newClient();
    step("taking the lock from another client, while a third waits", "");
    order(taker, "T\n", "yours\n");
    hearEnd(holder, "L\n");
    order(waiter, "L\n", "wait\n");
    handOver(taker, waiter);
    step("taking a lock that is free", "");
    order(waiter, "U\n", "released\n");
    order(taker, "TU\n", "yours\nreleased\n");
}
