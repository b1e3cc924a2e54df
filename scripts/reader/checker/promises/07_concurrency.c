/* No client is held up by another. */
#include "../check.h"

#include <stdint.h>

CHECK("silent-client", PROMISE, 2, "a silent client blocks nobody") {
    startServer(NULL);
    step("talking to the server while two other clients say nothing",
         "The server is blocked in read() on a silent client, or holds a lock there. Give each "
         "client a thread, or read only from sockets that are ready.");
    newClient();
    say(newClient(), "half a li");
    WAIT_UNTIL(serverIsAsleep(), 1); /* or the third might be served before the server is stuck */
    expectEcho(newClient(), "anyone there?\n");
}

CHECK("stuck-client", PROMISE, 2, "a client that never reads blocks nobody") {
    startServer(NULL);
    step("talking to the server while another client sends and never reads",
         "The server is blocked in write(), or holds a lock there. In an event loop every accepted "
         "socket needs O_NONBLOCK: Linux does not pass it on from the listener.");
    Stream stuck = newStream(newNarrowClient());
    /* More than once, because the kernel may yet find room in a socket that seemed full. */
    for (int round = 0; round < 3; round++) {
        floodStream(&stuck);
        expectEcho(newClient(), "anyone there?\n");
    }
}

CHECK("crosstalk", PROMISE, 2, "each client gets its own bytes") {
    enum { CLIENTS = 4 };
    Stream streams[CLIENTS];
    startServer(NULL);
    step("filling the sockets of several clients, then reading them in turn",
         "Clients share a buffer. What one is owed must be kept where no other can overwrite it.");
    for (int i = 0; i < CLIENTS; i++) {
        streams[i] = newStream(newNarrowClient());
        floodStream(&streams[i]);
    }
    for (int i = 0; i < CLIENTS; i++) echoStream(&streams[i], 0);
}

/* While the server is suspended, some clients leave and others come, so it meets them all at once.
 * They are few, because newcomers must fit its listen backlog. */
CHECK("turnover", PROMISE, 2, "clients may come and go at the same instant") {
    enum { CLIENTS = 4, ROUNDS = 40 };
    int clients[CLIENTS];
    startServer(NULL);
    step("letting clients come and go at the same instant",
         "Probably a race. With threads, look for &fd passed to a thread, a descriptor used after "
         "close(), or two locks taken in different orders. In a loop, look for something left "
         "over from the last owner of a descriptor's number.");
    growCrowd(clients, 0, CLIENTS);
    for (int round = 0; round < ROUNDS; round++) {
        freezeServer();
        for (int i = 0; i < CLIENTS; i++) {
            close(clients[i]);
            clients[i] = connectTo(serverPort);
            if (clients[i] < 0 && isRunning(&server)) skip("The listen backlog is too short.");
            say(clients[i], formatText("client %d\n", round * CLIENTS + i));
        }
        thawServer();
        for (int i = 0; i < CLIENTS; i++) {
            const char *line = formatText("client %d\n", round * CLIENTS + i);
            expectReplyTo(clients[i], line, line);
            expectEcho(clients[i], "and again\n");
        }
    }
}

static void runHose(Stream *hose) {
    awaitStream(hose, true);
    for (int i = 0; i < 16 && pushStream(hose, SIZE_MAX); i++) continue;
    for (int i = 0; i < 16 && pullStream(hose, SIZE_MAX); i++) continue;
}

/* Unfairness is counted in the bytes that overtake a waiting client, which no load on the machine
 * can inflate. Threads take turns at the scheduler's whim, so they get time as well. */
static void expectTurn(Stream *hose, int client) {
    enum { UNFAIR = 16 << 20 };
    say(client, "my turn\n");
    size_t start = hose->received;
    double deadline = nowSeconds() + (threadCount(serverPid) == 1 ? 0 : settings.patience);
    for (; !waitForSocket(client, POLLIN, 0); runHose(hose))
        if (hose->received - start > UNFAIR && nowSeconds() > deadline)
            failExchange(quoteText("my turn\n"),
                         formatText("nothing, while the other client had %zu MiB echoed",
                                    (hose->received - start) >> 20));
    expectReplyTo(client, "my turn\n", "my turn\n");
}

CHECK("firehose", PROMISE, 2, "a client that never stops blocks nobody") {
    startServer(NULL);
    step("talking to the server while another client sends and reads at full speed",
         "The server reads one client until EAGAIN, which never comes. Bound the work for each "
         "client in a turn. If edge-triggered, remember to come back for the rest.");
    int client = newServedClient();
    Stream hose = newStream(newClient());
    for (size_t megabytes = 4; megabytes <= 32; megabytes += 2) {
        while (hose.received < megabytes << 20) runHose(&hose);
        expectTurn(&hose, client);
    }
}
