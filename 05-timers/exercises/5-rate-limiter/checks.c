/* Time runs from before we send to after we hear, so a busy machine can make the server look slow
 * but never fast. Slow fails only when it outlasts all patience. */
#include "../../../scripts/exercises/marks.h"

static void pushAll(Stream *stream, size_t length) {
    while (stream->sent < length)
        if (pushStream(stream, length - stream->sent) == 0) awaitStream(stream, true);
}

/* With no limit at all, most checks would pass. So each first sees that there is one. */
static void startLimited(const char *const flags[]) {
    startServer(FLAGS("--rate", "100"));
    step("sending 1000 bytes at once, at --rate 100", "Read no more than the client has earned.");
    Stream stream = newStream(newClient());
    freezeServer();
    pushAll(&stream, 1000);
    thawServer();
    awaitStream(&stream, false);
    if (pullStream(&stream, 1000) == 1000) fail("They all came back at once.");
    killServer();
    startServer(flags);
}

static void pullAtRate(Stream *stream, int rate, double start, bool isRateJudged) {
    while (stream->received < stream->sent) {
        awaitStream(stream, false);
        pullStream(stream, stream->sent - stream->received);
        double seconds = nowSeconds() - start;
        if (isRateJudged && stream->received > rate * (seconds + 1.02))
            fail("%zu bytes came back in %.2f s, at --rate %d.", stream->received, seconds, rate);
        if (seconds > 2 + settings.patience && stream->received < stream->sent)
            fail("Only %zu bytes came back in %.0f s.", stream->received, seconds);
    }
}

static void expectLimited(int client, int rate, size_t length, bool endsInput) {
    Stream stream = newStream(client);
    double start = nowSeconds();
    pushAll(&stream, length);
    if (endsInput) shutdown(client, SHUT_WR);
    pullAtRate(&stream, rate, start, true);
    if (endsInput) expectClosedAfter(client, "the end of input");
}

CHECK("rate-limit", ON_REQUEST, 5, "all comes back, and no faster than --rate") {
    startLimited(FLAGS("--rate", "5000"));
    step("sending 10000 bytes at once, and ending the input",
         "Read no more than the client has earned, and come back for the rest.");
    expectLimited(newClient(), 5000, 10000, true);
}

CHECK("rate-savings", ON_REQUEST, 5, "silence earns one second's worth at most") {
    startLimited(FLAGS("--rate", "5000"));
    step("staying silent for a second, and then sending 7500 bytes at once",
         "A client can save up one second's worth, and no more.");
    int client = newServedClient();
    sleepSeconds(1);
    expectLimited(client, 5000, 7500, false);
}

CHECK("rate-lowest", ON_REQUEST, 5, "a byte a second works") {
    startLimited(FLAGS("--rate", "1"));
    step("sending 2 bytes, at --rate 1",
         "Fractions of a byte must add up. And a read of 0 bytes looks like the end of input.");
    Stream stream = newStream(newClient());
    double start = nowSeconds();
    pushAll(&stream, 2);
    pullAtRate(&stream, 1, start, !hasFailed("rate-limit"));
}

CHECK("rate-each", ON_REQUEST, 5, "each client has its own allowance") {
    enum { CLIENTS = 40 };
    startLimited(FLAGS("--rate", "1000"));
    step("sending 1200 bytes from each of 40 clients",
         "The clients share one allowance, or the server sleeps for each in turn.");
    Stream streams[CLIENTS];
    double start = nowSeconds();
    for (int i = 0; i < CLIENTS; i++) {
        streams[i] = newStream(newClient());
        pushAll(&streams[i], 1200);
    }
    for (int i = 0; i < CLIENTS; i++)
        pullAtRate(&streams[i], 1000, start, !hasFailed("rate-limit"));
    if (nowSeconds() - start > 2 + settings.patience) fail("That should take under a second.");
}

/* A busy machine can add switches to one second, but not to all of them. */
CHECK("rate-wakeups", ON_REQUEST, 5, "a client that waits seldom wakes the server") {
    enum { MAX_WAKEUPS = 50 }; /* the client's ten, serverCron's ten, and room to spare */
    startLimited(FLAGS("--rate", "2000"));
    step("counting wake-ups while one client waits, at --rate 2000",
         "Sleep for a tenth of a second at a time, and then read all that was earned.");
    Stream stream = newStream(newServedClient());
    if (!floodStream(&stream)) fail("The server took it all.");
    for (double deadline = nowSeconds() + settings.patience;;) {
        double start = nowSeconds();
        long before = needFigure(contextSwitches(serverPid), "wake-ups");
        sleepSeconds(1);
        double perSecond = (contextSwitches(serverPid) - before) / (nowSeconds() - start);
        if (perSecond <= MAX_WAKEUPS) return;
        if (nowSeconds() > deadline) fail("The server wakes %.0f times a second.", perSecond);
    }
}

CHECK("rate-timeout", ON_REQUEST, 5, "--timeout spares a client that is made to wait") {
    startLimited(FLAGS("--rate", "1", "--timeout", "1"));
    step("sending 4 bytes at once, with --rate 1 --timeout 1",
         "A client that the server keeps waiting is not idle.");
    freezeServer(); /* so that the bytes are there before the timeout starts */
    int client = newClient();
    say(client, "abc\n");
    thawServer();
    expectReplyTo(client, "abc\n", "abc\n");
    step("falling silent after the wait", "--timeout must still drop a client that is idle.");
    expectClosedAfter(client, "nothing more");
}

CHECK("rate-waiting", ON_REQUEST, 5, "a client that waits costs nothing") {
    startLimited(FLAGS("--rate", "2000"));
    step("sending for as long as the server takes it, at --rate 2000",
         "Leave what is over the limit in the socket, and stop watching it until a timer says so.");
    Stream vanishes = newStream(newClient()), stays = newStream(newClient());
    if (!floodStream(&vanishes) || !floodStream(&stays)) fail("The server took it all.");
    expectIdleUnlessFailed("rate-wakeups");
    step("resetting a client that is waiting", "Its timer must not outlive it.");
    resetConnection(vanishes.fd);
    expectEcho(newClient(), "my turn\n");
    sleepSeconds(0.3);
    expectIdleUnlessFailed("rate-wakeups");
    step("sending SIGTERM while a client is waiting", "Its timer must not outlive it.");
    endServer(SIGTERM, settings.patience);
    if (exitCode(&server) != 0) fail("It should exit with status 0.");
    releaseServer();
}
