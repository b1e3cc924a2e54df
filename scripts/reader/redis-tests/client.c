#include "client.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>

#define REMEMBERED_CLIENTS 256
#define MAX_REPLY (1 << 20)

static char lastSent[REMEMBERED_CLIENTS][192];

static _Noreturn void failReply(int fd, const char *wanted, const char *got) {
    fail("sent     %s\nexpected %s\ngot      %s", lastSent[fd % REMEMBERED_CLIENTS], wanted, got);
}

static const char *describeShortRead(const char *bytes, size_t length) {
    const char *why = describeErrno(errno);
    return formatText("%s, and then %s", length ? quoteBytes(bytes, length) : "nothing", why);
}

static void remember(int fd, const char *bytes, size_t length) {
    snprintf(lastSent[fd % REMEMBERED_CLIENTS], sizeof *lastSent, "%s", quoteBytes(bytes, length));
}

int newClient(void) {
    int fd = connectTo(redisPort);
    if (fd == -1) fail("cannot connect to port %d: %s", redisPort, strerror(errno));
    remember(fd, "", 0);
    return fd;
}

int startAndConnect(const char *flags) {
    startServer(flags);
    return newClient();
}

void sendBytes(int fd, const char *bytes, size_t length) {
    remember(fd, bytes, length);
    if (!sendAll(fd, bytes, length, 3 * PATIENCE))
        failReply(fd, "the server to take it all", describeErrno(errno));
}

void sendRaw(int fd, const char *text) {
    sendBytes(fd, text, strlen(text));
}

void sendTooMuch(int fd, const char *text) {
    remember(fd, text, strlen(text));
    sendText(fd, text);
}

void sendLine(int fd, const char *line) {
    sendRaw(fd, join(line, "\r\n", ""));
}

const char *readReply(int fd) {
    static char reply[MAX_REPLY];
    size_t length = 0;
    for (long valuesLeft = 1; valuesLeft > 0; valuesLeft--) {
        char *line = reply + length;
        length += receiveLine(fd, line, sizeof reply - length, PATIENCE);
        if (!strchr(line, '\n')) failReply(fd, "a whole reply", describeShortRead(reply, length));
        long number = atol(line + 1);
        if (number < 0) continue;
        if (*line == '*' || *line == '%') valuesLeft += *line == '%' ? 2 * number : number;
        if (*line != '$' && *line != '=') continue;

        size_t end = length + number + 2;
        if (end >= sizeof reply) failReply(fd, "a shorter reply", quoteBytes(reply, length));
        length += receiveExactly(fd, reply + length, end - length, PATIENCE);
        if (length < end) failReply(fd, "a whole reply", describeShortRead(reply, length));
    }
    reply[length] = '\0';
    return reply;
}

/* Stops at the first wrong byte, and shows the two from a little before it. */
void expectBytes(int fd, const char *wanted, size_t length) {
    char *got = malloc(length + 1);
    size_t have = 0, same = 0;
    while (same == have && have < length) {
        size_t count = receiveSome(fd, got + have, length - have, PATIENCE);
        if (count == 0) failReply(fd, quoteBytes(wanted, length), describeShortRead(got, have));
        if (!memcmp(got + have, wanted + have, count)) same += count;
        have += count;
        while (same < have && got[same] == wanted[same]) same++;
    }
    size_t from = same > 80 ? same - 20 : 0;
    if (same < length)
        failReply(fd,
                  formatText("%s from byte %zu", quoteBytes(wanted + from, length - from), from),
                  quoteBytes(got + from, have - from));
    free(got);
}

void expectReply(int fd, const char *wanted) {
    expectBytes(fd, wanted, strlen(wanted));
}

void expectClosed(int fd) {
    char extra[256];
    size_t length = receiveSome(fd, extra, sizeof extra, PATIENCE);
    if (length > 0 || errno == ETIMEDOUT)
        failReply(fd, "the connection to close",
                  length ? quoteBytes(extra, length) : "nothing, and it stayed open");
    close(fd);
}

void expectNothingYet(int fd) {
    if (!waitForSocket(fd, POLLIN, 0)) return;
    char extra[256];
    size_t length = receiveSome(fd, extra, sizeof extra, 0);
    failReply(fd, "nothing yet", length ? quoteBytes(extra, length) : describeErrno(errno));
}

const char *ask(int fd, const char *request) {
    sendLine(fd, request);
    return readReply(fd);
}

long long askNumber(int fd, const char *request) {
    const char *reply = ask(fd, request);
    if (*reply != ':' && *reply != '$') failReply(fd, "a number", quoteText(reply));
    return atoll(*reply == ':' ? reply + 1 : strchr(reply, '\n') + 1);
}

void expect(int fd, const char *request, const char *wanted) {
    const char *reply = ask(fd, request);
    if (strcmp(reply, wanted) != 0) failReply(fd, quoteText(wanted), quoteText(reply));
}

static void checkMention(int fd, const char *reply, const char *part) {
    if (!strstr(reply, part))
        failReply(fd, formatText("a reply that holds %s", quoteText(part)), quoteText(reply));
}

void expectMention(int fd, const char *request, const char *part) {
    checkMention(fd, ask(fd, request), part);
}

void awaitMention(int fd, const char *request, const char *part) {
    const char *reply, *kept = join(part, "", ""); /* one from formatText would not last */
    WAIT_UNTIL(strstr(reply = ask(fd, request), kept), PATIENCE);
    checkMention(fd, reply, kept);
}

long long numberAfter(const char *text, const char *label) {
    const char *found = strstr(text, label);
    if (!found) fail("expected %s in %s", quoteText(label), quoteText(text));
    return atoll(found + strlen(label));
}

long long infoField(int fd, const char *name) {
    const char *info = ask(fd, "INFO");
    return numberAfter(info, formatText("\n%s:", name));
}

void block(int fd, const char *request, int observer) {
    long long before = infoField(observer, "blocked_clients");
    sendLine(fd, request);
    if (!WAIT_UNTIL(infoField(observer, "blocked_clients") > before, PATIENCE))
        failReply(fd, "one more in INFO's blocked_clients", "no more");
}

/* Never freed, but chained, so that a leak checker knows that this is meant. */
static char *allocateText(size_t length) {
    static struct text {
        struct text *older;
        char bytes[];
    } * newest;
    struct text *text = calloc(1, sizeof *text + length + 1);
    expectTrue(text != NULL);
    text->older = newest;
    newest = text;
    return text->bytes;
}

const char *repeat(const char *pattern, int count) {
    bool counts = strchr(pattern, '%');
    size_t length = strlen(pattern), room = length + (counts ? 10 : 0);
    char *text = allocateText(room * count), *end = text;
    for (int i = 0; i < count; i++)
        end = counts ? end + snprintf(end, room, pattern, i) : stpcpy(end, pattern);
    return text;
}

const char *join(const char *first, const char *second, const char *third) {
    char *text = allocateText(strlen(first) + strlen(second) + strlen(third));
    stpcpy(stpcpy(stpcpy(text, first), second), third);
    return text;
}
