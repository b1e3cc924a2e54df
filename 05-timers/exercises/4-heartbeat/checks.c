/* Silence is timed from before we act to after we hear, so a busy machine can make a PING look late
 * but never early. Only early fails. */
#include "../../../scripts/exercises/marks.h"

#define HEARTBEAT "--heartbeat", "200"
#define PERIOD 0.2
#define ROUNDING 0.005

static void expectNotEarly(double silentSince, int pings) {
    double silence = nowSeconds() - silentSince;
    if (silence < pings * (PERIOD - ROUNDING))
        fail("PING number %d came after only %.0f ms of silence.", pings, silence * 1000);
}

/* How often a PING comes, and in what words, is for beat-silent to judge. */
static void expectPings(int client, double silentSince, int count) {
    for (int i = 1; i <= (hasFailed("beat-silent") ? 1 : count); i++) {
        waitForSocket(client, POLLIN, PERIOD);
        expectGist("beat-silent", client, "", "PING\n", "PING");
        if (!hasFailed("beat-silent")) expectNotEarly(silentSince, i);
    }
}

CHECK("beat-silent", ON_REQUEST, 5, "a silent client gets a PING each period") {
    startServer(FLAGS(HEARTBEAT));
    step("connecting and never speaking, with --heartbeat 200",
         "Start a timer when the client is accepted, and have it return the period.");
    double start = nowSeconds();
    expectPings(newClient(), start, 3);
    step("connecting half a period later", "Each client counts its own silence.");
    sleepSeconds(PERIOD / 2);
    start = nowSeconds();
    expectPings(newClient(), start, 1);
    expectIdle();
}

/* If the checker itself was held up, PINGs may rightly come before the echo. */
static void expectEchoAfterDuePings(int client, double silentSince) {
    say(client, "busy\n");
    for (int pings = 1;; pings++) {
        char line[16] = "";
        receiveLine(client, line, sizeof line, settings.patience);
        if (strcmp(line, "busy\n") == 0) return;
        if (strcmp(line, "PING\n") != 0 && !(*line && hasFailed("beat-silent")))
            failExchange(quoteText("busy\n"), quoteText(line));
        expectNotEarly(silentSince, pings);
    }
}

CHECK("beat-talker", ON_REQUEST, 5, "a client that speaks gets none") {
    startServer(FLAGS(HEARTBEAT));
    step("speaking every 60 ms and then falling silent, with --heartbeat 200",
         "Silence starts again with every read, with or without --timeout.");
    double spoke = nowSeconds();
    int client = newClient();
    for (int i = 0; i < 8; i++) {
        sleepSeconds(0.06);
        double now = nowSeconds();
        expectEchoAfterDuePings(client, spoke);
        spoke = now;
    }
    expectPings(client, spoke, 2);
}

CHECK("beat-timeout", ON_REQUEST, 5, "a PING does not put off --timeout") {
    startServer(FLAGS(HEARTBEAT, "--timeout", "1"));
    step("staying silent, with --heartbeat 200 --timeout 1",
         "Sending a PING must not count as the client's activity.");
    char pings[5 * 25];
    receiveUntilEof(newClient(), pings, sizeof pings, 1 + settings.patience);
    if (errno == ETIMEDOUT || errno == EMSGSIZE) fail("The client is still connected.");
    expectIdleUnlessFailed("beat-silent");
}

/* Returns how many bytes went. The pauses give the heartbeat time to meet a paused client. */
static size_t floodWithDots(int client) {
    static char dots[64 << 10];
    memset(dots, '.', sizeof dots);
    size_t total = 0;
    while (total < FLOOD_LIMIT && waitForSocket(client, POLLOUT, 2 * PERIOD)) {
        ssize_t count = sendSome(client, dots, sizeof dots);
        if (count == -1 && errno != EAGAIN) fail("Could not send: %s.", describeErrno(errno));
        if (count > 0) total += count;
    }
    return total;
}

CHECK("beat-paused", ON_REQUEST, 5, "a paused client's echo is not damaged") {
    startServer(FLAGS(HEARTBEAT));
    step("sending without reading for two periods, and then reading it all",
         "A PING took the place of the bytes that were waiting. Skip a client that is paused.");
    int client = newNarrowClient();
    size_t sent = floodWithDots(client), echoed = 0;
    shutdown(client, SHUT_WR);
    static char got[64 << 10];
    for (size_t count; (count = receiveSome(client, got, sizeof got, settings.patience));)
        for (size_t i = 0; i < count; i++) echoed += got[i] == '.';
    if (echoed != sent) fail("Of %zu bytes, %zu came back.", sent, echoed);
}

CHECK("beat-departed", ON_REQUEST, 5, "a client's heartbeat leaves with it") {
    enum { CLIENTS = 10 };
    startServer(FLAGS(HEARTBEAT));
    step("taking the place of clients that left before their first PING",
         "The timer of a client that left is still running. Delete it in dropClient.");
    for (int i = 0; i < CLIENTS; i++) {
        int client = newClient();
        shutdown(client, SHUT_WR);
        char pings[1024];
        receiveUntilEof(client, pings, sizeof pings, settings.patience);
    }
    double start = nowSeconds();
    expectPings(newClient(), start, 3);
}

CHECK("beat-short-writes", ON_REQUEST, 5, "a PING arrives whole") {
    startServer(FLAGS(HEARTBEAT));
    step("staying silent while every write of the server's is short",
         "Keep what is left of a PING for the write handler, as for an echo.");
    double start = nowSeconds();
    expectPings(newClient(), start, 2);
}
