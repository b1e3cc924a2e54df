/* The server never sleeps on an echo that it owes. This does not judge speed: a server that is
 * slow, or short of a CPU, is awake for as long as it has work. */
#include "../check.h"

#include <arpa/inet.h>
#include <netinet/in.h>

enum { TOO_MANY = 3 };
#define NAP 0.01  /* the shortest sleep that counts */
#define WATCH 1.3 /* long enough to meet a stall that comes once a second */
#define STALLED "The server was asleep while it owed an echo, %d times."
#define NEEDS_LINUX                                                                                \
    "Catching a server asleep needs Linux's /proc. `ps` takes longer than most stalls."

/* A busy kernel may deliver packets late, but a datagram to ourselves queues behind them. */
static void letPacketsLand(void) {
    struct sockaddr_in self = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct sockaddr *address = (struct sockaddr *)&self;
    socklen_t size = sizeof self;
    int fd = socket(AF_INET, SOCK_DGRAM, 0);
    if (fd < 0 || bind(fd, address, size) < 0 || getsockname(fd, address, &size) < 0 ||
        sendto(fd, "?", 1, 0, address, size) < 0 || !waitForSocket(fd, POLLIN, settings.patience))
        skip("The checker cannot send itself a datagram, to learn when its packets have arrived.");
    close(fd);
}

/* Threads are glanced at one by one, so work could slip between them. It would show as CPU time. */
static bool sleepsOnEcho(int client) {
    double deadline = nowSeconds() + settings.patience;
    while (!waitForSocket(client, POLLIN, 0.002) && nowSeconds() < deadline) {
        letPacketsLand();
        double cpu = cpuSeconds(serverPid);
        if (!serverIsAsleep() || waitForSocket(client, POLLIN, NAP)) continue;
        if (!serverIsAsleep() || cpuSeconds(serverPid) != cpu) continue;
        letPacketsLand();
        return !waitForSocket(client, POLLIN, 0);
    }
    return false;
}

CHECK("stall", PROMISE, 3, "the server never sleeps while it owes an echo") {
    if (!onLinux()) skip(NEEDS_LINUX);
    startServer(NULL);
    step("connecting again and again, and watching the server until each echo comes",
         "The loop makes a call that waits, such as a sleep after accept() gives EAGAIN, a name "
         "look-up or a blocking read(). Or a reply is queued after the turn's writes, and the loop "
         "sleeps on it.");
    int stalls = 0;
    for (double end = nowSeconds() + WATCH; nowSeconds() < end; sleepSeconds(0.005)) {
        int client = newClient();
        say(client, "quick\n");
        bool stalled = sleepsOnEcho(client);
        expectReplyTo(client, "quick\n", "quick\n");
        resetConnection(client);
        if (stalled) end = nowSeconds() + WATCH;
        if (stalled && ++stalls == TOO_MANY) fail(STALLED, stalls);
    }
}

CHECK("stall-when-full", PROMISE, 3, "a full server never sleeps while it owes an echo") {
    enum { LIMIT = 64, ECHOES = 10 };
    int clients[LIMIT], stalls = 0;
    if (!onLinux()) skip(NEEDS_LINUX);
    startServerWith(NULL, &(ProcessOptions){.hardDescriptors = LIMIT});
    step(formatText("talking to a server that has more clients than `ulimit -n %d` allows", LIMIT),
         "It sleeps when accept() fails, and in an event loop that holds up every client. Close a "
         "spare descriptor to accept and refuse the newcomer, or stop watching the listener for a "
         "while.");
    fillServer(clients, LIMIT);
    for (int i = 0, waiting = -1; i < ECHOES; i++) {
        if (waiting == -1 || waitForSocket(waiting, POLLIN, 0)) waiting = newClient();
        waitForSocket(waiting, POLLIN, 0.005); /* time for accept() to fail */
        say(clients[0], "quick\n");
        stalls += sleepsOnEcho(clients[0]);
        expectReplyTo(clients[0], "quick\n", "quick\n");
        if (stalls == TOO_MANY) fail(STALLED, stalls);
    }
}
