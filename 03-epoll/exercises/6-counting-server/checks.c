#include "../../../scripts/exercises/marks.h"

#define ENDLESS "COUNT 1000000000000\n"

enum {
    MAX_LINE = 256,
    LONG_COUNT = 200000,     /* far more than a narrow client's socket holds */
    MAX_AFTER_STOP = 1500000 /* 10 MiB of numbers: the server's share, and the kernel's */
};

/* A narrow client, and what it has received but not looked at. */
typedef struct Reader {
    int fd;
    size_t length, taken;
    char bytes[16 << 10];
} Reader;

static void expectAnswer(int client, const char *lines, const char *answer) {
    say(client, lines);
    expectGist("count-lines", client, lines, answer, "END");
}

static void expectEnd(int client, const char *sent) {
    if (!inputComes(client)) fail("The connection stays open after %s.", sent);
    expectClosedAfter(client, sent);
}

/* Returns a client that has the first number waiting, and has read nothing. */
static int startCount(const char *lines) {
    int client = newNarrowClient();
    say(client, lines);
    char first = 0;
    if (inputComes(client)) recv(client, &first, 1, MSG_PEEK);
    if (first != '1' && !(first == '0' && hasFailed("count-lines")))
        failExpecting(quoteText(lines), "the numbers from 1", first ? "something else" : "nothing");
    return client;
}

static void letSocketFill(void) {
    WAIT_UNTIL(serverIsAsleep(), settings.patience / 10);
}

/* With its \n. `last` is only for the failure's message. */
static const char *takeLine(Reader *reader, long last) {
    static char line[32];
    size_t length = 0;
    do {
        if (reader->taken == reader->length) {
            if (!inputComes(reader->fd)) fail("The answer stalls after %ld numbers.", last);
            reader->length = receiveSome(reader->fd, reader->bytes, sizeof reader->bytes, 0);
            reader->taken = 0;
            if (!reader->length) fail("After %ld numbers, %s.", last, describeErrno(errno));
        }
        line[length] = reader->bytes[reader->taken++];
    } while (line[length++] != '\n' && length < sizeof line - 1);
    line[length] = '\0';
    return line;
}

/* Whatever its first number and its last line, it must count up. Returns the last number. */
static long takeRoughCount(Reader *reader, long most) {
    for (long last = 0; last <= most;) {
        const char *line = takeLine(reader, last);
        if (*line < '0' || *line > '9') return last;
        if (last > 0 && atol(line) != last + 1) fail("After %ld comes %s.", last, quoteText(line));
        last = atol(line);
    }
    fail("The count goes on past %ld.", most);
}

/* Takes one answer, up to its END, and returns how many numbers it had. */
static long takeCount(Reader *reader, long most) {
    if (hasFailed("count-lines")) return takeRoughCount(reader, most + 1);
    for (long last = 0; last <= most; last++) {
        const char *line = takeLine(reader, last);
        char expected[32];
        snprintf(expected, sizeof expected, *line == 'E' ? "END %ld\n" : "%ld\n",
                 last + (*line != 'E'));
        if (strcmp(line, expected) != 0)
            fail("After %ld numbers comes %s, where %s belongs.", last, quoteText(line),
                 quoteText(expected));
        if (*line == 'E') return last;
    }
    fail("The count goes on past %ld.", most);
}

static void expectCount(Reader *reader, long goal) {
    long last = takeCount(reader, goal);
    long leeway = hasFailed("count-lines") ? 1 : 0;
    if (labs(last - goal) > leeway) fail("A count to %ld ends at %ld.", goal, last);
}

static void expectNoMore(Reader *reader, const char *sent) {
    if (reader->taken < reader->length) fail("More follows the last END.");
    expectEnd(reader->fd, sent);
}

CHECK("count-lines", ON_REQUEST, 3, "each line gets its answer") {
    startServer(NULL);
    int client = newClient(), other = newClient();
    step("asking for short counts", "Send the numbers from 1, a line each, then END and the last.");
    expectAnswer(client, "COUNT 3\n", "1\n2\n3\nEND 3\n");
    expectAnswer(client, "COUNT 0\n", "END 0\n");
    step("sending half a line, while another client sends a whole one",
         "Each client needs a buffer of its own for input that has not been obeyed yet.");
    say(client, "COUNT 1");
    expectAnswer(other, "COUNT 1\n", "1\nEND 1\n");
    expectAnswer(client, "0\n", "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\nEND 10\n");

    step("sending bad lines", "N is one or more digits and nothing else, and at most 10^12.");
    const char *const *bad = FLAGS("\n", "hello\n", "COUNT \n", "COUNT -1\n", "COUNT 2x\n",
                                   "COUNT 1000000000001\n", "COUNT 18446744073709551617\n");
    for (; *bad; bad++) expectAnswer(client, *bad, "ERR\n");
    step("sending a line of 256 bytes, and one of 257", "The limit counts the newline.");
    expectAnswer(client, formatText("%*s", MAX_LINE, "x\n"), "ERR\n");
    say(client, formatText("%*s", MAX_LINE + 1, "x\n"));
    expectEnd(client, "a line of 257 bytes");
    step("watching a silent client", "Ask for EPOLLOUT only while there is something to send.");
    expectIdle();
}

CHECK("count-order", ON_REQUEST, 3, "long answers come whole, and in order") {
    enum { SHORT_COUNTS = 100 };
    startServer(NULL);
    step("sending 102 lines in one piece, the first and last for long counts, and reading slowly",
         "Keep what a short write leaves. When a count ends, go on to the lines that have been "
         "read already: epoll will not mention them.");
    const char *lines = formatText("COUNT %d\n", LONG_COUNT);
    for (int i = 0; i < SHORT_COUNTS; i++) lines = formatText("%sCOUNT %d\n", lines, i);
    Reader reader = {.fd = startCount(formatText("%sCOUNT %d\n", lines, LONG_COUNT / 2))};
    letSocketFill();
    expectCount(&reader, LONG_COUNT);
    for (int i = 0; i < SHORT_COUNTS; i++) expectCount(&reader, i);
    expectCount(&reader, LONG_COUNT / 2);
    step("watching the server afterwards", "Stop asking for EPOLLOUT once all has been sent.");
    expectIdleUnlessFailed("count-lines");
}

CHECK("count-slow", ON_REQUEST, 3, "a client that does not read costs next to nothing") {
    enum { CLIENTS = 4, MAX_GROWTH = 32 << 20 }; /* with room for a sanitizer's records */
    startServer(NULL);
    step("asking for endless counts, and reading nothing",
         "Make numbers only when the last have been sent, and wait for room in epoll_wait.");
    long limit = needFigure(residentBytes(serverPid), "memory") + MAX_GROWTH;
    int clients[CLIENTS];
    for (int i = 0; i < CLIENTS; i++) clients[i] = startCount(ENDLESS);
    expectAnswer(newClient(), "COUNT 1\n", "1\nEND 1\n");
    expectIdleUnlessFailed("count-lines");

    step("sending line after line behind an endless count, and reading nothing",
         "Lines that must wait can wait in the kernel. With your buffer full, stop reading, and "
         "stop asking for EPOLLIN.");
    Stream lines = newStream(clients[0]);
    floodStream(&lines);
    expectIdleUnlessFailed("count-lines");
    if (residentBytes(serverPid) > limit) fail("The server grew by over %d MiB.", MAX_GROWTH >> 20);
}

CHECK("count-stop", ON_REQUEST, 3, "STOP ends a count between two numbers") {
    startServer(NULL);
    step("saying STOP, in two pieces, while the socket is full",
         "Watch for input as well as for room. Send the rest of what a short write left, and END "
         "after it. N and the numbers need more than 32 bits.");
    Reader reader = {.fd = startCount("COUNT 4294967299\n")};
    letSocketFill();
    say(reader.fd, "ST");
    letSocketFill();
    say(reader.fd, "OP\n");
    if (takeCount(&reader, MAX_AFTER_STOP) == 3) fail("A count to 4294967299 ends at 3.");

    step("sending COUNT, STOP and COUNT in one piece",
         "The STOP may be in your buffer before its count begins. It ends that count alone.");
    say(reader.fd, ENDLESS "STOP\nCOUNT 5000\n");
    takeCount(&reader, MAX_AFTER_STOP);
    expectCount(&reader, 5000);
    step("sending STOP, a long count, an endless one, and STOP",
         "A STOP has no answer of its own, and concerns only the line just before it.");
    say(reader.fd, formatText("STOP\nCOUNT %d\n" ENDLESS "STOP\n", LONG_COUNT / 2));
    expectCount(&reader, LONG_COUNT / 2);
    takeCount(&reader, MAX_AFTER_STOP);
    expectIdleUnlessFailed("count-lines");
}

CHECK("count-half-close", ON_REQUEST, 3, "a client that half-closes gets it all") {
    startServer(NULL);
    step("half-closing after two counts and half a line, and reading nothing yet",
         "After the end of input a socket is readable for ever. Stop asking for EPOLLIN.");
    Reader reader = {.fd = startCount(formatText("COUNT %d\nCOUNT 2\nCOUNT 3", LONG_COUNT))};
    shutdown(reader.fd, SHUT_WR);
    expectIdleUnlessFailed("count-lines");
    step("reading the answers after half-closing",
         "The end of input is not a STOP. Close only when every whole line has its answer.");
    expectCount(&reader, LONG_COUNT);
    expectCount(&reader, 2);
    expectNoMore(&reader, "the end of input");
}

CHECK("count-vanish", ON_REQUEST, 3, "a client may leave in the middle of a count") {
    startServer(NULL);
    step("leaving in the middle of endless counts, with and without a half-close first",
         "When a read or a write fails, drop the client, and do not touch it again in that turn.");
    int stays = newClient();
    expectAnswer(stays, "COUNT 1\n", "1\nEND 1\n");
    long before = needFigure(descriptorCount(serverPid), "descriptors");
    int abrupt = startCount(ENDLESS), talkative = startCount(ENDLESS), done = startCount(ENDLESS);
    shutdown(done, SHUT_WR);
    letSocketFill();
    freezeServer();
    say(talkative, "STOP\n" ENDLESS);
    resetConnection(abrupt);
    resetConnection(talkative);
    resetConnection(done);
    thawServer();
    expectAnswer(stays, "COUNT 2\n", "1\n2\nEND 2\n");
    expectIdleUnlessFailed("count-lines");
    if (descriptorCount(serverPid) > before) fail("The server has not closed all their sockets.");
    expectAnswer(newClient(), "COUNT 1\n", "1\nEND 1\n");
}

/* With bottomless.c, whatever the first client is sent vanishes. So an echo looks like a count to
 * it, and only the second client can tell. */
CHECK("count-fair", ON_REQUEST, 3, "a fast reader starves nobody, and is still heard") {
    startServer(NULL);
    step("asking for a short count, while another client's socket never fills",
         "The server writes to one client until EAGAIN, which never comes. Bound the work for each "
         "client in a turn: epoll reports the socket again for as long as it has room.");
    int fast = startCount(ENDLESS), other = newClient();
    for (int i = 0; i < 3; i++) expectAnswer(other, "COUNT 2\n", "1\n2\nEND 2\n");
    if (threadCount(serverPid) > 1) fail("The server has more than one thread.");
    step("saying STOP on a socket that never fills",
         "One event can say both EPOLLIN and EPOLLOUT. Read even when there is room to write.");
    say(fast, "STOP\n");
    expectIdleUnlessFailed("count-lines");
}
