/* However a client leaves, nothing uses it afterwards. Freed memory mostly keeps its contents,
 * which hides such a use, so the allocator is asked to overwrite it. */
#include "../check.h"

#define SPOILT "with freed memory overwritten (MALLOC_PERTURB_)"

enum { CLOSES, RESETS, HALF_CLOSES, VANISHES, RESETS_PAUSED, HALF_CLOSES_PAUSED, WAYS };

static char junk[64 * 1024];

static void spoilFreedMemory(void) {
    /* 0xa5 in each byte makes a pointer wild, and a time long past. */
    setenv("MALLOC_PERTURB_", "165", 1);
    setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0", 1); /* that cache is not overwritten */
    setenv("MallocScribble", "1", 1);                           /* macOS */
}

/* On a busy machine --timeout may drop a client first, so these clients judge nothing. */
static void fill(int client) {
    for (size_t sent = 0; sent < FLOOD_LIMIT && waitForSocket(client, POLLOUT, 0.05);) {
        ssize_t count = sendSome(client, junk, sizeof junk);
        if (count < 0 && errno != EAGAIN) return;
        if (count > 0) sent += count;
    }
}

/* No faster than the server, so that it still has output waiting when its input ends. */
static void readToEnd(int client) {
    double hurryAt = nowSeconds() + 0.5;
    while (receiveSome(client, junk, sizeof junk, settings.patience) > 0)
        while (nowSeconds() < hurryAt && !serverIsAsleep()) sleepSeconds(0.0002);
}

/* All come before any leaves, or a newcomer would make a freed client's memory valid again. */
static void arrive(int clients[WAYS]) {
    for (int way = 0; way < WAYS; way++) {
        clients[way] = way < RESETS_PAUSED ? newClient() : newNarrowClient();
        greet(clients[way]);
        if (way >= RESETS_PAUSED) fill(clients[way]);
    }
}

static void leave(const int clients[WAYS]) {
    freezeServer();
    close(clients[CLOSES]);
    resetConnection(clients[RESETS]);
    sendText(clients[HALF_CLOSES], "last words\n");
    shutdown(clients[HALF_CLOSES], SHUT_WR);
    sendSome(clients[VANISHES], junk, sizeof junk);
    close(clients[VANISHES]);
    resetConnection(clients[RESETS_PAUSED]);
    shutdown(clients[HALF_CLOSES_PAUSED], SHUT_WR);
    thawServer();
    readToEnd(clients[HALF_CLOSES]);
    readToEnd(clients[HALF_CLOSES_PAUSED]);
}

CHECK("freed-client", PROMISE, 3, "a client is not used after it has left") {
    int clients[WAYS];
    spoilFreedMemory();
    startServer(NULL);
    step("letting clients leave in every way while one stays, " SPOILT,
         "Perhaps a client is used after it was dropped. Return straight after dropping one, in "
         "the caller too.");
    int bystander = newServedClient();
    arrive(clients);
    leave(clients);
    expectEcho(bystander, "still here\n");
    newServedClient();
}

CHECK("timeout-departed", PROMISE, 5, "no timer runs for a client that left") {
    int clients[WAYS];
    spoilFreedMemory();
    if (!tryStartServer(FLAGS("--timeout", "1", "--maxclients", formatText("%d", WAYS + 1)), NULL))
        startServer(FLAGS("--timeout", "1"));
    step("waiting out --timeout 1 after clients have left in every way, " SPOILT,
         "Perhaps a timer outlived its client. Delete it on every path by which a client leaves.");
    arrive(clients);
    int last = newClient();
    greet(last);
    greet(newClient()); /* one too many */
    leave(clients);
    /* It is the last to speak, so when it is dropped the others' timers have had their time. The
     * sleep is for a machine so slow that it was dropped already. */
    greet(last);
    sleepSeconds(1);
    receiveUntilEof(last, junk, sizeof junk, 1 + settings.patience);
    if (errno == ETIMEDOUT) skip("The server drops no silent client.");
    newServedClient();
}
