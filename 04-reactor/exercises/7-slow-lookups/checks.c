/* A lookup of a FIFO lasts until we close its other end, so nothing here depends on speed. */
#include "../../../scripts/exercises/marks.h"

#include <fcntl.h>
#include <sys/stat.h>

enum { MAX_LOOKUPS = 8, LOOKUP_SIZE = 64 << 10, GLANCES = 10 };
#define GLANCE 0.05

static const char *pathOf(char letter) {
    return formatText("%s/%c", testFolder, letter);
}

static void define(char letter, const void *bytes, size_t length) {
    int fd = open(pathOf(letter), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (fd == -1 || write(fd, bytes, length) != (ssize_t)length)
        fail("The checker cannot write %s: %s.", pathOf(letter), strerror(errno));
    close(fd);
}

/* A to H are slow, and W is "world". */
static void startLookups(const char *maxClients) {
    for (int i = 0; i < MAX_LOOKUPS; i++)
        if (mkfifo(pathOf('A' + i), 0600) == -1) skip("Cannot make a FIFO: %s.", strerror(errno));
    define('W', "world", strlen("world"));
    startServer(FLAGS("--lookup", testFolder, "--maxclients", maxClients));
    signal(SIGPIPE, SIG_IGN); /* for a FIFO whose reader has died */
}

/* A server that sleeps on and on is not slow: it does not mean to do any more. Its threads are not
 * all seen at one instant, so one glance proves nothing. */
typedef struct Vigil {
    double start, lastAwake;
    int glances;
} Vigil;

static Vigil newVigil(void) {
    return (Vigil){nowSeconds(), nowSeconds(), 0};
}

static bool isInVain(Vigil *vigil) {
    double now = nowSeconds();
    if (!serverIsAsleep()) *vigil = (Vigil){vigil->start, now, 0};
    bool sleepsOn = ++vigil->glances > GLANCES && now - vigil->lastAwake > GLANCES * GLANCE;
    return sleepsOn || now - vigil->start > settings.patience;
}

static bool awaitInput(int client) {
    for (Vigil vigil = newVigil(); !waitForSocket(client, POLLIN, GLANCE);)
        if (isInVain(&vigil)) return waitForSocket(client, POLLIN, 0);
    return true;
}

static void hear(int client, const char *sent, const char *reply) {
    for (size_t length = strlen(reply), have = 0; have < length;) {
        char got[256];
        if (!awaitInput(client))
            failExpecting(quoteText(sent), quoteText(reply),
                          have ? formatText("only %s", quoteBytes(reply, have)) : "nothing");
        memcpy(got, reply, have);
        size_t count = receiveSome(client, got + have, length - have, 0);
        have += count;
        if (count == 0) failExpecting(quoteText(sent), quoteText(reply), describeErrno(errno));
        if (memcmp(got, reply, have) != 0)
            failExpecting(quoteText(sent), quoteText(reply), quoteBytes(got, have));
    }
}

static void exchange(int client, const char *sent, const char *reply) {
    say(client, sent);
    hear(client, sent, reply);
}

static void hearMany(int client, char byte, size_t total) {
    static char got[LOOKUP_SIZE];
    for (size_t have = 0; have < total;) {
        size_t room = total - have < sizeof got ? total - have : sizeof got;
        size_t count = awaitInput(client) ? receiveSome(client, got, room, 0) : 0;
        if (count == 0) fail("Of %zu bytes that were due, %zu came.", total, have);
        for (size_t i = 0; i < count; i++, have++)
            if (got[i] != byte)
                fail("After %zu of %zu bytes %s came %s.", have, total, quoteBytes(&byte, 1),
                     quoteBytes(got + i, count - i));
    }
}

/* Returns the FIFO's writing end, which opens only once a lookup has begun, or -1. */
static int tryToHold(char letter) {
    return open(pathOf(letter), O_WRONLY | O_NONBLOCK | O_CLOEXEC);
}

static int hold(char letter) {
    bool isLastTry = false;
    for (Vigil vigil = newVigil();; sleepSeconds(0.002)) {
        int fifo = tryToHold(letter);
        if (fifo != -1) return fifo;
        if (isLastTry) fail("The server does not start to look up %c.", letter);
        isLastTry = isInVain(&vigil);
    }
}

static void release(int fifo, const char *text) {
    if (write(fifo, text, strlen(text)) == -1) fail("The lookup was not left to finish.");
    close(fifo);
}

/* One that failed lookup-meanwhile may never sleep. */
static void letServerSettle(void) {
    for (int i = 0; i < 3; i++) {
        sleepSeconds(0.005);
        WAIT_UNTIL(serverIsAsleep(), settings.patience / (hasFailed("lookup-meanwhile") ? 50 : 1));
    }
}

static int newAsker(const char *text) {
    int client = newClient();
    say(client, text);
    return client;
}

CHECK("lookup-answers", ON_REQUEST, 4, "a capital is replaced by its text") {
    startLookups("100");
    define('Z', "\0\0\0", 3);
    define('N', "", 0);
    define('R', "W", 1);
    int client = newClient();
    step("sending capitals among other bytes, when W stands for \"world\"",
         "Replace each of A to Z, wherever it is in a read, and echo the rest.");
    exchange(client, "hello, W\n", "hello, world\n");
    exchange(client, "WW@[\xc9W X.", "worldworld@[\xc9world ?.");
    step("looking up an empty text, one with a capital in it, and one of three zeros",
         "Send as many bytes as lookUp returns, as they are.");
    exchange(client, "(N)(R)", "()(W)");
    say(client, "Z");
    hearMany(client, '\0', 3);
    step("looking up a letter whose text has changed", "Call lookUp each time.");
    define('W', "again", strlen("again"));
    exchange(client, "W\n", "again\n");
}

CHECK("lookup-meanwhile", ON_REQUEST, 4, "a slow lookup holds up no other client") {
    startLookups("100");
    step("sending \"first A\", when A is slow", "Send what comes before a letter at once.");
    int first = newAsker("first A"), slowA = hold('A');
    hear(first, "first A", "first ");
    step("serving other clients while A is looked up",
         "The loop's thread must not call lookUp, nor wait for a thread that is still in it.");
    int second = newClient();
    exchange(second, "hello\n", "hello\n");
    exchange(second, "W\n", "world\n");
    say(second, "B");
    int slowB = hold('B');
    step("watching a server that has only to wait", "Sleep in the poll until a lookup ends.");
    expectIdle();
    step("ending the later lookup first",
         "A lookup that ends must wake the loop, and say which one it is.");
    release(slowB, "bee");
    hear(second, "B", "bee");
    release(slowA, "ay");
    hear(first, "first A", "ay");
    step("watching a server whose lookups are over", "Read whatever woke the loop.");
    expectIdle();
}

CHECK("lookup-in-order", ON_REQUEST, 4, "what follows a letter waits its turn") {
    startLookups("100");
    step(
        "sending more, and ending the input, while A is looked up",
        "What follows a letter waits for its text. A socket that is not read must not be watched.");
    int client = newAsker("A1W2"), slowA = hold('A');
    int silent = newAsker("C"), slowC = hold('C');
    say(client, "3B4");
    shutdown(client, SHUT_WR);
    shutdown(silent, SHUT_WR);
    exchange(newClient(), "hello\n", "hello\n");
    expectIdleUnlessFailed("lookup-meanwhile");
    step("ending the lookups of clients whose input has ended",
         "Answer in the order of the input, and close only when nothing more is owed.");
    release(slowA, "ay");
    hear(client, "A1W23B4", "ay1world23");
    release(hold('B'), "bee");
    hear(client, "A1W23B4", "bee4");
    expectClosedAfter(client, "the end of input");
    release(slowC, "sea");
    hear(silent, "C", "sea");
    expectClosedAfter(silent, "the end of input");
}

/* Tries again if turned away, since a reset may take a moment to arrive. */
static int newHeir(void) {
    for (int i = 0; i < GLANCES; i++) {
        letServerSettle();
        int client = newClient();
        Welcome welcome = greet(client);
        if (welcome == IGNORED) hear(client, "hello\n", "hello\n");
        if (welcome != TURNED_AWAY) return client;
        close(client);
    }
    fail("The next client is turned away.");
}

CHECK("lookup-departed", ON_REQUEST, 4, "a client may leave during its lookup") {
    startLookups("1");
    step("asking for A, with --maxclients 1", "Start a lookup for each capital.");
    int gone = newServedClient();
    say(gone, "A");
    int slowA = hold('A');
    step("taking the place of a client that was reset during its lookup, with --maxclients 1",
         "Go on watching a client that waits, until it sends more or ends its input.");
    resetConnection(gone);
    int heir = newHeir();
    say(heir, "B");
    int slowB = hold('B');
    step("ending the lookup of the client that has gone, and then that of its successor",
         "Neither a descriptor nor a pointer still means the client that asked, once it has left.");
    release(slowA, "for the one that left");
    letServerSettle();
    release(slowB, "bee");
    hear(heir, "B", "bee");
    exchange(heir, "W\n", "world\n");
}

CHECK("lookup-limit", ON_REQUEST, 4, "8 lookups run at once, and no more") {
    startLookups("100");
    int clients[MAX_LOOKUPS], fifos[MAX_LOOKUPS], extra = newClient();
    for (int round = 0; round < 2; round++) {
        step(
            round ? "starting 8 lookups again" : "starting 8 slow lookups",
            "8 can run at once. Each gives its place back when it ends, with or without a client.");
        for (int i = 0; i < MAX_LOOKUPS; i++) {
            clients[i] = newAsker(formatText("%c", 'A' + i));
            fifos[i] = hold('A' + i);
        }
        step("asking for a ninth", "While 8 lookups run, a letter is answered with \"!\".");
        exchange(extra, "(W)", "(!)");
        step("asking for a ninth, when one of the 8 has lost its client",
             "A lookup counts until lookUp returns.");
        resetConnection(clients[0]);
        letServerSettle();
        exchange(extra, "(W)", "(!)");
        step("ending all 8 at once", "One wake-up may stand for several lookups.");
        freezeServer();
        for (int i = 0; i < MAX_LOOKUPS; i++) release(fifos[i], formatText("text %d", i));
        thawServer();
        for (int i = 1; i < MAX_LOOKUPS; i++)
            hear(clients[i], formatText("%c", 'A' + i), formatText("text %d", i));
        expectIdleUnlessFailed("lookup-meanwhile");
    }
}

/* Sends until the server takes no more, and returns how many bytes went. */
static size_t floodWithDots(int client) {
    static char dots[LOOKUP_SIZE];
    memset(dots, '.', sizeof dots);
    size_t total = 0;
    do {
        for (ssize_t count; (count = sendSome(client, dots, sizeof dots)) > 0;)
            if ((total += count) > FLOOD_LIMIT)
                fail("The server took %d MiB, and wants more.", FLOOD_LIMIT >> 20);
        if (errno != EAGAIN) fail("Could not send: %s.", describeErrno(errno));
        letServerSettle();
    } while (waitForSocket(client, POLLOUT, GLANCE));
    return total;
}

static void floodDuringLookup(void) {
    step("sending without end while A is looked up", "Leave in the socket what has to wait.");
    int client = newNarrowClient();
    say(client, "A");
    int slowA = hold('A');
    size_t sent = floodWithDots(client);
    exchange(newClient(), "hello\n", "hello\n");
    step("ending that lookup", "All that was sent meanwhile is still owed.");
    release(slowA, "ay");
    hear(client, "A", "ay");
    hearMany(client, '.', sent);
}

static void askWithoutReading(void) {
    enum { LETTERS = 160, MAX_GROWTH = 768 << 20 }; /* a thread's stack is commonly 8 MiB */
    static char text[LOOKUP_SIZE], letters[LETTERS + 2];
    define('L', memset(text, 'l', sizeof text), sizeof text);
    memset(letters, 'L', LETTERS);
    letters[LETTERS] = 'B';
    step("asking for 10 MiB of text and then for B, without reading",
         "A text may not fit in the socket. Start no lookup for a client that is paused.");
    long before = virtualBytes(serverPid);
    int client = newNarrowClient();
    say(client, letters);
    awaitInput(client);
    expectIdleUnlessFailed("lookup-meanwhile");
    letServerSettle();
    if (tryToHold('B') != -1)
        fail("The server has come to B, so it holds the rest, or has lost it.");
    step("reading at last", "Keep what a short write leaves, and go on when it has been sent.");
    hearMany(client, 'l', LETTERS * sizeof text);
    release(hold('B'), "bee");
    hear(client, "B", "bee");
    step("weighing the server after all those lookups",
         "A thread keeps its stack until it is joined, unless it is detached.");
    letServerSettle();
    long growth = virtualBytes(serverPid) - before;
    if (growth > MAX_GROWTH) fail("Its virtual memory has grown by %ld MiB.", growth >> 20);
}

CHECK("lookup-bounded", ON_REQUEST, 4, "no client makes the server's memory grow") {
    startLookups("100");
    floodDuringLookup();
    askWithoutReading();
}

CHECK("lookup-on-poll", ON_REQUEST, 4, "a lookup's end wakes the poll backend too") {
    startLookups("100");
    step("ending a lookup while the loop sleeps, on the poll backend",
         "A poll that has begun does not see a change to the set. Only the loop's thread may use "
         "the loop, so wake it with a descriptor that it already watches.");
    int client = newAsker("A1"), slowA = hold('A');
    exchange(newClient(), "hello\n", "hello\n");
    letServerSettle();
    release(slowA, "ay");
    hear(client, "A1", "ay1");
    exchange(client, "W\n", "world\n");
    expectIdleUnlessFailed("lookup-meanwhile");
}

CHECK("lookup-library", ON_REQUEST, 4, "the texts come from lookUp") {
    startLookups("100");
    step("looking up letters with another lookup.c, which puts each in angle brackets",
         "Get every text from lookUp, and keep your own code out of lookup.c. A write may be "
         "short.");
    exchange(newClient(), "one W, two XY\n", "one <W>, two <X><Y>\n");
}
