#include "client.h"

#include "watch.h"

#define GREETING "hello\n"
enum { MAX_SURPLUS = 4096, NARROW_BUFFER = 8192, REMEMBERED_CLIENTS = 256 };

static struct Sent {
    char start[MAX_QUOTED];
    size_t length;
} sentBy[REMEMBERED_CLIENTS];
static int clientsSoFar;

void rememberSent(int client, const void *bytes, size_t length) {
    struct Sent *sent = &sentBy[(unsigned)client % REMEMBERED_CLIENTS];
    memcpy(sent->start, bytes, length < MAX_QUOTED ? length : MAX_QUOTED);
    sent->length = length;
}

const char *lastSent(int client) {
    const struct Sent *sent = &sentBy[(unsigned)client % REMEMBERED_CLIENTS];
    return sent->length ? quoteBytes(sent->start, sent->length) : "nothing";
}

static int connectOrFail(int receiveBuffer) {
    int client = connectWith("127.0.0.1", serverPort, receiveBuffer);
    if (client < 0) fail("Could not connect to 127.0.0.1:%d: %s.", serverPort, errnoName(errno));
    clientsSoFar++;
    rememberSent(client, "", 0);
    return client;
}

int newClient(void) {
    return connectOrFail(0);
}

int newNarrowClient(void) {
    int client = connectOrFail(NARROW_BUFFER), size = 8 * NARROW_BUFFER;
    setsockopt(client, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
    return client;
}

/* Like receiveSome. What a check guesses is beside the point if it never got started. */
static size_t receiveOwed(int client, void *buffer, size_t capacity) {
    if (becomesReady(client, POLLIN)) return receiveSome(client, buffer, capacity, 0);
    size_t sent = sentBy[(unsigned)client % REMEMBERED_CLIENTS].length;
    if (clientsSoFar == 1 && (lastSilence.isUnaccepted || (sent && lastSilence.unread == sent)))
        blame("");
    errno = ETIMEDOUT;
    return 0;
}

/* Call it straight after a receive, while errno still tells why that came up short. */
static const char *describeReply(const char *bytes, size_t length, bool cameUpShort) {
    const char *reason = errno == ETIMEDOUT ? formatText("no more for %.1f s", lastSilence.seconds)
                                            : describeErrno(errno);
    if (!cameUpShort) return quoteBytes(bytes, length);
    if (length > 0) return formatText("%s, then %s", quoteBytes(bytes, length), reason);
    if (errno == ETIMEDOUT) return formatText("nothing in %.1f s", lastSilence.seconds);
    return formatText("nothing: %s", reason);
}

void sayBytes(int client, const void *bytes, size_t length) {
    rememberSent(client, bytes, length);
    if (sendAll(client, bytes, length, settings.patience)) return;
    const char *reason = describeErrno(errno);
    fail("Could not send %s: %s.", quoteBytes(bytes, length), reason);
}

void say(int client, const char *text) {
    sayBytes(client, text, strlen(text));
}

/* Stops at the first wrong byte. A long reply is shown from a little before it. */
static void expectBytes(int client, const char *sent, const char *expected, size_t length) {
    char *reply = malloc(length + MAX_SURPLUS);
    if (!reply) skip("The checker is out of memory.");
    for (size_t have = 0, same = 0; same < length;) {
        size_t count = receiveOwed(client, reply + have, length - have);
        for (have += count; same < have && reply[same] == expected[same];) same++;
        if (count > 0 && same == have) continue;
        if (count > 0) have += receiveSome(client, reply + have, MAX_SURPLUS, 0);
        size_t from = same > 80 ? same - 20 : 0;
        const char *got = describeReply(reply + from, have - from, count == 0);
        const char *wanted = quoteBytes(expected + from, length - from);
        failExpecting(sent, from ? formatText("%s, from byte %zu", wanted, from) : wanted, got);
    }
    free(reply);
}

void expectReplyBytes(int client, const void *reply, size_t length) {
    expectBytes(client, lastSent(client), reply, length);
}

void expectReply(int client, const char *reply) {
    expectReplyBytes(client, reply, strlen(reply));
}

void expectReplyTo(int client, const char *sent, const char *reply) {
    expectBytes(client, quoteText(sent), reply, strlen(reply));
}

void expectEchoOfBytes(int client, const void *bytes, size_t length) {
    sayBytes(client, bytes, length);
    expectReplyBytes(client, bytes, length);
}

void expectEcho(int client, const char *text) {
    expectEchoOfBytes(client, text, strlen(text));
}

void expectNothingYet(int client, double seconds) {
    char extra[MAX_SURPLUS];
    size_t count = receiveSome(client, extra, sizeof extra, seconds);
    if (count == 0 && errno == ETIMEDOUT) return;
    const char *got = describeReply(extra, count, count == 0);
    failExpecting(lastSent(client), "nothing yet", got);
}

size_t discardInput(int client, double seconds) {
    static char bytes[1 << 16];
    size_t total = 0;
    for (size_t count; (count = receiveSome(client, bytes, sizeof bytes, seconds));) total += count;
    return total;
}

void expectClosedAfter(int client, const char *sent) {
    char extra[MAX_SURPLUS];
    size_t count = receiveOwed(client, extra, sizeof extra);
    if (count > 0)
        failExchange(sent,
                     formatText("a surplus %s in place of the end", quoteBytes(extra, count)));
    if (errno == ETIMEDOUT)
        failExchange(sent, formatText("no end: still open after %.1f s", lastSilence.seconds));
}

void expectClosed(int client) {
    expectClosedAfter(client, lastSent(client));
}

Welcome greet(int client) {
    sendSome(client, GREETING, strlen(GREETING)); /* fails if we were turned away already */
    double deadline = nowSeconds() + settings.patience;
    while (!waitForSocket(client, POLLIN, 0.2))
        if ((serverIsAsleep() || nowSeconds() > deadline) && !waitForSocket(client, POLLIN, 0))
            return IGNORED;
    char reply[sizeof GREETING] = "";
    receiveExactly(client, reply, strlen(GREETING), settings.patience);
    return strcmp(reply, GREETING) == 0 ? SERVED : TURNED_AWAY;
}

int newServedClient(void) {
    bool isFirst = clientsSoFar == 0; /* then there is nobody whose leaving it could have missed */
    double deadline = nowSeconds() + settings.patience / (isFirst && onLinux() ? 5 : 1);
    while (nowSeconds() < deadline) {
        int client = newClient();
        Welcome welcome = greet(client);
        if (welcome == IGNORED) expectReplyTo(client, GREETING, GREETING);
        if (welcome != TURNED_AWAY) return client;
        close(client);
        sleepSeconds(0.05);
    }
    if (isFirst) blame("");
    int client = newClient(); /* once more, to show what it is told */
    sendSome(client, GREETING, strlen(GREETING));
    expectReplyTo(client, GREETING, GREETING);
    return client;
}

int fillServer(int clients[], int max) {
    clients[0] = newServedClient();
    int count = 1;
    while (count < max && greet(clients[count] = newClient()) == SERVED) count++;
    return count;
}

/* In batches, since a loop built on poll() pays for every client on every turn. */
void growCrowd(int clients[], int have, int count) {
    for (int batch = 100; have < count;) {
        int end = have + batch < count ? have + batch : count;
        for (int i = have; i < end; i++) {
            double start = nowSeconds();
            clients[i] = newClient();
            sendSome(clients[i], GREETING, strlen(GREETING));
            if (nowSeconds() - start < 0.9) continue;
            /* We overflowed a short listen backlog, and TCP took a second to try again. */
            batch = batch / 5 + 1;
            end = i + 1;
        }
        for (; have < end; have++) {
            const char *sent = formatText("%s from client %d", quoteText(GREETING), have + 1);
            expectBytes(clients[have], sent, GREETING, strlen(GREETING));
        }
    }
}
