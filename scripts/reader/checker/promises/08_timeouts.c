/* --timeout drops idle clients, and only those. Silence is timed from before we last spoke to
 * after we saw the end, so a busy machine can make a drop look late but never early. */
#include "../check.h"

#include <sys/ioctl.h>

#define TIMEOUT 1.0
#define ROUNDING 0.02

static void expectNotEarly(double silentSince) {
    double silence = nowSeconds() - silentSince;
    if (silence < TIMEOUT - ROUNDING) fail("It was dropped after only %.2f s of silence.", silence);
}

static void expectDropped(int client, double silentSince) {
    char farewell[1024];
    receiveUntilEof(client, farewell, sizeof farewell, TIMEOUT + settings.patience);
    if (errno == ETIMEDOUT) fail("It is still connected after %.0f s.", nowSeconds() - silentSince);
    expectNotEarly(silentSince);
}

CHECK("timeout", PROMISE, 5, "--timeout drops a silent client, and not early") {
    startServer(FLAGS("--timeout", "1"));
    step("connecting and never speaking, with --timeout 1",
         "Start a client's timer when it is accepted, in milliseconds, and let the nearest timer "
         "bound the wait for sockets.");
    double start = nowSeconds();
    expectDropped(newClient(), start);
    newServedClient();
}

CHECK("timeout-stale", PROMISE, 5, "a client's timer leaves with it") {
    startServer(FLAGS("--timeout", "1"));
    step("taking the place of a client that left before its timeout, with --timeout 1",
         "The timer of the client that left fired, and hit the new owner of its descriptor. Delete "
         "a client's timer when it leaves.");
    int client = newServedClient();
    sleepSeconds(TIMEOUT / 2);
    close(client);
    sleepSeconds(0.05);
    double start = nowSeconds();
    expectDropped(newClient(), start);
}

CHECK("timeout-active", PROMISE, 5, "an active client stays until it falls silent") {
    startServer(FLAGS("--timeout", "1"));
    step("speaking five times a second and then falling silent, with --timeout 1",
         "The timeout counts from the client's last activity. Move its deadline on every read, and "
         "keep a timer running for the new one.");
    double start = nowSeconds(), spoke = start;
    int client = newClient();
    while (nowSeconds() - start < 1.5 * TIMEOUT) {
        sleepSeconds(TIMEOUT / 5);
        double now = nowSeconds();
        char line[16];
        sendText(client, "busy\n");
        if (!receiveLine(client, line, sizeof line, settings.patience) ||
            strcmp(line, "busy\n") != 0) {
            expectNotEarly(spoke);
            skip("The machine is too busy for the checker to speak once a second.");
        }
        spoke = now;
    }
    expectDropped(client, spoke);
}

/* Lateness is judged by order, which a busy machine does not change. */
CHECK("timeout-order", ON_REQUEST, 5, "whoever fell silent first is dropped first") {
    startServer(FLAGS("--timeout", "1"));
    step("speaking once, half a second before a silent client connects, with --timeout 1",
         "When a client's timer is due too early, set it for the time that is left, and not for "
         "a whole timeout.");
    int first = newClient();
    sleepSeconds(0.1);
    greet(first);
    sleepSeconds(TIMEOUT / 2);
    double start = nowSeconds();
    expectDropped(newClient(), start);
    awaitSleep();
    if (!waitForSocket(first, POLLIN, 0.1)) fail("The second client was dropped before the first.");
}

/* Whether some of the bytes sent have yet to be written back. One on its way may count twice. */
static bool isOwed(int client, size_t sent) {
    TcpSocket theirs;
    int arrived = 0;
    return findSocket(serverPort, localPort(client), &theirs) &&
           ioctl(client, FIONREAD, &arrived) == 0 && theirs.unacknowledged + arrived < sent;
}

/* Input that is left unread would count as activity later, so it is sent one read at a time. */
CHECK("timeout-written", ON_REQUEST, 5, "a write to a client counts as activity") {
    static char piece[16 * 1024];
    if (!onLinux()) skip("Only Linux shows how much a server has written.");
    startServer(FLAGS("--timeout", "1"));
    step("filling the server's socket, and reading the echo 0.3 s later, with --timeout 1",
         "Move a client's deadline also when the write handler sends it bytes.");
    int client = newNarrowClient();
    size_t sent = 0, received = 0;
    while (sent < FLOOD_LIMIT && !isOwed(client, sent) &&
           sendAll(client, piece, sizeof piece, TIMEOUT)) {
        sent += sizeof piece;
        awaitSleep();
    }
    sleepSeconds(0.3);
    double beforeWrite = nowSeconds();
    bool wasOwed = isOwed(client, sent);
    for (size_t count = 1; count > 0 && received < sent; received += count)
        count = receiveSome(client, piece, sizeof piece, settings.patience);
    if (!wasOwed || received != sent)
        skip("The checker could not keep the server waiting to write.");
    expectDropped(client, beforeWrite);
}

CHECK("timeout-busy", PROMISE, 5, "a busy server keeps the same time") {
    startServer(FLAGS("--timeout", "1"));
    step("staying silent while another client keeps the loop turning, with --timeout 1",
         "Time seems to depend on the loop's turns, which come at any rate. Read the clock, and "
         "look at the timers in every turn, not only when the wait runs out.");
    double start = nowSeconds();
    int silent = newClient(), busy = newClient();
    while (!waitForSocket(silent, POLLIN, 0.002)) {
        double silence = nowSeconds() - start;
        if (silence > TIMEOUT + settings.patience)
            fail("It is still connected after %.0f s.", silence);
        greet(busy);
    }
    expectDropped(silent, start);
}

CHECK("timeout-zero", PROMISE, 5, "--timeout 0 drops nobody") {
    startServer(FLAGS("--timeout", "0"));
    step("staying silent for a while, with --timeout 0",
         "A timeout of 0 means never: set no timer.");
    int client = newClient();
    if (waitForSocket(client, POLLIN, 1.2)) fail("The server did not leave the client alone.");
    expectEcho(client, "still here\n");
}
