/* A client that resets or vanishes kills nothing and leaks nothing. */
#include "../check.h"

#include <stdint.h>

enum { WAYS_TO_LEAVE = 4, CLIENTS_PER_ROUND = 400 };

CHECK("reset", PROMISE, 1, "a client that resets harms nobody") {
    startServer(NULL);
    step("resetting connections, then connecting again",
         "ECONNRESET from read() or write(), and ECONNABORTED from accept(), concern one client. "
         "Close it and carry on.");
    resetConnection(newClient());
    resetConnection(newServedClient());
    Stream stream = newStream(newNarrowClient());
    floodStream(&stream);
    resetConnection(stream.fd);
    if (settings.stage >= 4)
        blame("A failed write() concerns one client. Delete both of its handlers before you close "
              "it, because the next client gets the same descriptor number.");
    newServedClient();
}

/* The server's first write draws a reset from the closed socket, and its second one EPIPE. */
CHECK("vanish", PROMISE, 1, "writing to a client that has gone is not fatal") {
    startServer(NULL);
    step("sending and closing while the server is suspended, so that it writes to nobody",
         "EPIPE from write() concerns one client: close it and carry on. If the check named "
         "interrupt fails too, start there.");
    for (size_t size = 2048; size <= 128 << 10; size *= 4) {
        Stream stream = newStream(newServedClient());
        freezeServer();
        pushStream(&stream, size);
        close(stream.fd);
        thawServer();
    }
    newServedClient();
}

CHECK("reuse", PROMISE, 1, "a new client inherits nothing from an old one") {
    startServer(NULL);
    step("connecting after a client was reset with its output still waiting",
         "The new client has the old one's descriptor number, and inherited its buffer or its "
         "events. Clear all that belongs to a descriptor when you close it.");
    for (int round = 0; round < 2; round++) {
        Stream stream = newStream(newNarrowClient());
        floodStream(&stream);
        resetConnection(stream.fd);
        WAIT_UNTIL(serverIsAsleep(), 1);
        int client = newClient();
        expectEcho(client, "a fresh start\n");
        shutdown(client, SHUT_WR);
        expectClosedAfter(client, "a line, then the end of input");
        close(client);
    }
}

/* Clients come and go in every manner. Waiting for echoes keeps the listen backlog short. */
static void churn(int count) {
    step("letting clients come and go, some with a reset",
         "Perhaps a newcomer meets what is left of an earlier client, or races with its leaving. "
         "Or something has run out, as threads do that are neither joined nor detached.");
    for (int i = 0; i < count; i++) {
        int way = i % WAYS_TO_LEAVE, client = newClient();
        if (way != 0) expectEcho(client, "passing through\n");
        if (way == 1) say(client, "never mind the answer\n");
        if (way == 2)
            close(client);
        else
            resetConnection(client);
    }
}

CHECK("descriptor-leak", PROMISE, 1, "clients leave no descriptors behind") {
    startServer(NULL);
    step("connecting a first client", "If the check named echo fails too, start there.");
    /* Counted with one client connected: its echo shows that the server has finished starting. */
    int client = newServedClient();
    long before = needFigure(descriptorCount(serverPid), "descriptors");
    close(client);
    churn(100);
    Stream stream = newStream(newNarrowClient());
    floodStream(&stream);
    resetConnection(stream.fd);
    newServedClient();
    step("counting descriptors after 100 clients have left, some with a reset",
         "Some way of leaving skips close(). Follow the paths for end of input, a failed read() "
         "and a failed write().");
    if (!WAIT_UNTIL(descriptorCount(serverPid) <= before, settings.patience))
        fail("With one client, the server had %ld descriptors open before and has %ld now.", before,
             descriptorCount(serverPid));
}

/* Allocators and garbage collectors grow for a while and then level off. A leak never does. */
CHECK("memory-leak", PROMISE, 1, "clients leave no memory behind") {
    startServer(NULL);
    churn(CLIENTS_PER_ROUND);
    if (serverIsSanitized()) {
        stopServer();
        skip("A sanitizer holds on to freed memory, so the server's size says nothing.");
    }
    long first = needFigure(residentBytes(serverPid), "memory"), last = first;
    int rounds = threadCount(serverPid) > 2 ? 100 : 30; /* a collector with threads takes longer */
    for (int round = 0; round < rounds; round++) {
        churn(CLIENTS_PER_ROUND);
        long previous = last;
        last = residentBytes(serverPid);
        if (last <= previous) return;
    }
    step("weighing the server as clients come and go, some with a reset",
         "Something allocated for each client is never freed: its struct, its buffer, its timer, "
         "or a thread that is neither joined nor detached.");
    fail("The server never stopped growing: %ld bytes for each of %d clients that have left.",
         (last - first) / (rounds * CLIENTS_PER_ROUND), rounds * CLIENTS_PER_ROUND);
}
