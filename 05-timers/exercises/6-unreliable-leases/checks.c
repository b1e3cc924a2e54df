/* A term is timed from before we ask to after we hear, so a busy machine can make it look long but
 * never short. A scene that has to fit inside a term is played again, with a longer one, if the
 * machine was too slow for it. */
#include "../../../scripts/reader/checker/check.h"

enum { SHORT_TERM_MS = 300, LONGEST_TERM_MS = 10000, GLANCES = 10, TERMS_TO_SETTLE = 4 };
#define ROUNDING 0.005

static double term;

/* `flag` may be NULL. */
static void startLeasesWith(int termMs, const char *flag) {
    char value[16];
    snprintf(value, sizeof value, "%d", termMs);
    stopServer();
    startServer(FLAGS("--term", value, flag));
    term = termMs / 1000.0;
}

static void startLeases(int termMs) {
    startLeasesWith(termMs, NULL);
}

/* A scene returns false if a term ran out before it could tell anything. */
static void play(bool (*scene)(void)) {
    for (int termMs = SHORT_TERM_MS; termMs < LONGEST_TERM_MS; termMs *= 2) {
        startLeases(termMs);
        if (scene()) return;
    }
    fail("Even with a term of %g s, the lease ran out before the check could use it.", term);
}

/* Anything that the server owes is due within a term. If it sleeps on and on after that, it is not
 * late: it does not mean to wake. */
static const char *nextLine(int client, const char *awaited) {
    double start = nowSeconds();
    bool ready = waitForSocket(client, POLLIN, term);
    for (int asleep = 0; !ready; ready = waitForSocket(client, POLLIN, 0.1)) {
        if (asleep == GLANCES || nowSeconds() > start + term + settings.patience)
            fail("%s never came, with a term of %g s.", quoteText(awaited), term);
        asleep = serverIsAsleep() ? asleep + 1 : 0;
    }
    char line[64];
    if (!receiveLine(client, line, sizeof line, settings.patience))
        fail("%s never came: %s.", quoteText(awaited), describeErrno(errno));
    return formatText("%s", line);
}

static void expectSame(const char *line, const char *expected) {
    if (strcmp(line, expected) != 0)
        fail("%s came in place of %s.", quoteText(line), quoteText(expected));
}

static void hear(int client, const char *expected) {
    expectSame(nextLine(client, expected), expected);
}

/* Returns a time that is before the server heard the command. */
static double order(int client, const char *command, const char *reply) {
    double asked = nowSeconds();
    say(client, command);
    hear(client, reply);
    return asked;
}

static void expectNotEarly(const char *what, double asked, double due) {
    double passed = nowSeconds() - asked;
    if (passed < due - ROUNDING)
        fail("%s only %.0f ms into a term of %.0f ms.", what, passed * 1000, term * 1000);
}

static void hearTermEnd(int client, char name, double asked) {
    char ending[] = "? ending\n", expired[] = "? expired\n";
    ending[0] = expired[0] = name;
    hear(client, ending);
    expectNotEarly("The warning came", asked, term / 2);
    hear(client, expired);
    expectNotEarly("The lease expired", asked, term);
}

/* Sends a command that has to arrive before the news `tooLate`, and tells whether it did. */
static bool orderInTime(int client, const char *command, const char *reply, const char *tooLate) {
    say(client, command);
    const char *line = nextLine(client, reply);
    if (strcmp(line, tooLate) == 0) return false;
    expectSame(line, reply);
    return true;
}

/* Releases A, and leaves with B. Returns the client that stays. */
static int giveUpLeases(void) {
    int client = newClient();
    say(client, "AaAa\n");
    for (int i = 0; i < 4; i++) hear(client, i % 2 ? "A released\n" : "A yours\n");
    int leaver = newClient();
    order(leaver, "B\n", "B yours\n");
    close(leaver);
    return client;
}

/* The last line of a sleeping server's trace tells how it sleeps. This leaves its digits out. */
static void readLastSleep(char line[], size_t size) {
    size_t length, kept = 0;
    double deadline = nowSeconds() + settings.patience;
    do {
        length = strlen(processOutput(&server));
        awaitSleep();
    } while (strlen(processOutput(&server)) != length && nowSeconds() < deadline);
    const char *output = processOutput(&server), *end = output + length - 1, *at = end;
    while (at > output && at[-1] != '\n') at--;
    for (; at < end && kept < size - 1; at++)
        if (*at < '0' || *at > '9') line[kept++] = *at;
    line[kept] = '\0';
}

/* A server may use little CPU and still never rest. Two answers have the end of a turn between
 * them, so however slow the machine is, all that was due before the first has then been done. */
static void expectSleepForGood(void) {
    char timedSleep[128], lastSleep[128];
    startLeasesWith(100 * LONGEST_TERM_MS, "--trace");
    term = 0; /* no answer waits for a timer */
    step("reading --trace, while a lease is held", "");
    order(newClient(), "A\n", "A yours\n");
    readLastSleep(timedSleep, sizeof timedSleep);

    startLeasesWith(SHORT_TERM_MS / 2, "--trace");
    step("reading --trace, after the server's leases were given up", "");
    int client = giveUpLeases();
    for (int terms = 0; terms < TERMS_TO_SETTLE; terms++) {
        sleepSeconds(term);
        for (int i = 0; i < 2; i++) order(client, "z\n", "Z not yours\n");
        readLastSleep(lastSleep, sizeof lastSleep);
        if (strcmp(lastSleep, timedSleep) != 0) return;
    }
    fail("No lease has been held for %d terms, and the trace still shows no sleep that only a "
         "client can end.",
         TERMS_TO_SETTLE);
}

CHECK("lease-hot", ON_REQUEST, 5, "a lease that is given up costs no CPU") {
    startLeases(SHORT_TERM_MS);
    step("watching the server for the rest of a term, after its leases were given up", "");
    int client = giveUpLeases();
    sleepSeconds(term);
    expectIdle();
    step("taking one of those leases again", "");
    hearTermEnd(client, 'B', order(client, "B\n", "B yours\n"));
    expectSleepForGood();
}

/* A rival asks just after the warning. Its answer counts however late it is, unless it is "yours".
 */
static bool holdsForWholeTerm(int holder, double asked) {
    int rival = newClient();
    const char *line = nextLine(holder, "A ending\n");
    if (strcmp(line, "A expired\n") == 0) expectNotEarly("The lease expired", asked, term);
    expectSame(line, "A ending\n");
    say(rival, "A\n");
    line = nextLine(rival, "A taken\n");
    if (strcmp(line, "A yours\n") == 0) {
        expectNotEarly("Another client was given the lease", asked, term);
        return false;
    }
    expectSame(line, "A taken\n");
    hear(holder, "A expired\n");
    expectNotEarly("The lease expired", asked, term);
    return true;
}

static int newWarnedHolder(void) {
    step("taking a lease, and waiting for the warning", "");
    int client = newClient();
    order(client, "A\n", "A yours\n");
    hear(client, "A ending\n");
    return client;
}

static bool renewAfterWarning(void) {
    int client = newWarnedHolder();
    step("renewing a lease after the warning", "");
    double asked = nowSeconds();
    return orderInTime(client, "A\n", "A yours\n", "A expired\n") &&
           holdsForWholeTerm(client, asked);
}

static bool takeOverAfterWarning(void) {
    int first = newWarnedHolder(), second = newClient();
    step("taking a lease that another client released after its warning", "");
    return orderInTime(first, "a\n", "A released\n", "A expired\n") &&
           holdsForWholeTerm(second, order(second, "A\n", "A yours\n"));
}

CHECK("lease-cut-short", ON_REQUEST, 5, "every term is a whole one") {
    play(renewAfterWarning);
    play(takeOverAfterWarning);
}

/* Sent in one piece, all the commands are run before any timer. */
static void takeTogether(const char *commands, const char *names) {
    startLeases(SHORT_TERM_MS);
    step(formatText("sending %s to a fresh server, and waiting for each lease to end",
                    quoteText(commands)),
         "");
    int client = newClient();
    double asked = nowSeconds();
    say(client, commands);
    for (const char *name = commands; *name; name++) {
        char reply[] = "? yours\n";
        reply[0] = *name;
        hear(client, reply);
    }
    /* Leases that end together may be told of in any order. */
    char heard[256] = "";
    for (const char *name = names; *name; name++) {
        char expired[] = "? expired\n";
        expired[0] = *name;
        while (!strstr(heard, expired)) {
            const char *line = nextLine(client, expired);
            if (strstr(heard, line)) fail("%s came twice in one term.", quoteText(line));
            if (strstr(line, "expired")) expectNotEarly("A lease expired", asked, term);
            strncat(heard, line, sizeof heard - strlen(heard) - 1);
        }
    }
}

CHECK("lease-endless", ON_REQUEST, 5, "every lease ends, once") {
    takeTogether("AB", "AB");
    takeTogether("ZZMA", "ZMA");
}

CHECK("lease-commands", ON_REQUEST, 5, "each command gets its answer") {
    startLeases(1000000000);
    term = 0; /* no answer waits for a timer */
    int first = newClient(), second = newClient();
    step("trying each command", "");
    order(first, "A\n", "A yours\n");
    order(second, "A\n", "A taken\n");
    order(second, "a\n", "A not yours\n");
    order(second, "@[`{ Z\r\n", "Z yours\n");
    order(first, "A\n", "A yours\n");
    order(first, "a\n", "A released\n");
    order(first, "a\n", "A not yours\n");
    order(second, "A\n", "A yours\n");
    step("taking the leases of a client that has left", "");
    shutdown(second, SHUT_WR);
    expectClosedAfter(second, "the end of input");
    order(first, "A\n", "A yours\n");
    order(first, "Z\n", "Z yours\n");
}

CHECK("lease-term", ON_REQUEST, 5, "a holder is warned, and then its lease expires") {
    startLeases(SHORT_TERM_MS);
    step("letting a lease run out, and taking it from another client", "");
    for (int i = 0; i < 2; i++) {
        int client = newClient();
        hearTermEnd(client, 'A', order(client, "A\n", "A yours\n"));
    }
    expectIdle();
    step("holding the server up for the whole of a term", "");
    int client = newClient();
    double asked = order(client, "A\n", "A yours\n");
    freezeServer();
    sleepSeconds(term);
    thawServer();
    hearTermEnd(client, 'A', asked);
}

static bool renewBeforeWarning(void) {
    step("renewing a lease before the warning", "");
    int client = newClient();
    order(client, "A\n", "A yours\n");
    sleepSeconds(term / 4);
    double asked = nowSeconds();
    if (!orderInTime(client, "A\n", "A yours\n", "A ending\n")) return false;
    hearTermEnd(client, 'A', asked);
    return true;
}

CHECK("lease-renewed", ON_REQUEST, 5, "a new term replaces the old") {
    play(renewBeforeWarning);
    step("taking a lease, releasing it and taking it again, all at once", "");
    int client = newClient();
    double asked = order(client, "AaA\n", "A yours\n");
    hear(client, "A released\n");
    hear(client, "A yours\n");
    hearTermEnd(client, 'A', asked);
}

CHECK("lease-departed", ON_REQUEST, 5, "nobody hears of a departed client's lease") {
    startLeases(SHORT_TERM_MS);
    int gone = newWarnedHolder();
    step("connecting in place of a holder that has left, and waiting out its term", "");
    resetConnection(gone);
    int client = newClient();
    sleepSeconds(term);
    order(client, "b\n", "B not yours\n");
}
