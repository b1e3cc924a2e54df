#include "../../../scripts/exercises/marks.h"

enum { MAX_LINE = 4096, SPEECH_LINE = 4000, LINES_PER_MIB = (1 << 20) / SPEECH_LINE };

static void hear(int client, const char *sent, const char *heard, const char *gist) {
    expectGist("chat-lines", client, sent, heard, gist);
}

/* The greeting is for chat-lines to judge. Without one, the server sleeps once it has accepted. */
static int join(int client) {
    static int number;
    if (hasFailed("chat-lines"))
        WAIT_UNTIL(waitForSocket(client, POLLIN, 0) || serverIsAsleep(), settings.patience / 5);
    else
        hear(client, "", formatText("you are %d\n", ++number), "");
    return client;
}

static void startChat(int members[], int count) {
    startServer(NULL);
    step("connecting", "Greet each client with `you are N` and a newline, counting from 1.");
    for (int i = 0; i < count; i++) members[i] = join(newClient());
}

static void expectHeard(int speaker, const char *text, int listener, const char *heard) {
    say(speaker, text);
    hear(listener, text, heard, strrchr(heard, ':') + strlen(": "));
}

/* Its greeting, and what others have said, may be unread if only the gist counts. */
static void expectDropped(int client, const char *sent) {
    char unread[2 * MAX_LINE];
    if (hasFailed("chat-lines")) receiveUntilEof(client, unread, sizeof unread, settings.patience);
    expectClosedAfter(client, sent);
}

CHECK("chat-lines", ON_REQUEST, 3, "a line goes to everyone else") {
    int members[3];
    startChat(members, 3);
    step("talking among 3 clients", "A line goes to all but its sender, as `N: line`.");
    expectHeard(members[1], "hello\n", members[0], "2: hello\n");
    expectHeard(members[0], "100%s\n", members[1], "1: 100%s\n");
    expectReplyTo(members[2], "hello\n100%s\n", "2: hello\n1: 100%s\n");
    step("connecting after a client has left",
         "Close a client at the end of its input. Numbers come from a counter, not from the fd.");
    shutdown(members[1], SHUT_WR);
    expectClosedAfter(members[1], "the end of input");
    expectHeard(join(newClient()), "new here\n", members[0], "4: new here\n");
    step("watching a silent room", "Ask for EPOLLOUT only while output is waiting.");
    expectIdle();
}

CHECK("chat-pieces", ON_REQUEST, 3, "lines are passed on whole") {
    int members[3];
    startChat(members, 3);
    step("sending half a line, while another client sends whole ones",
         "Each client needs a buffer of its own for its unfinished line. One read() may hold part "
         "of a line, or several.");
    say(members[0], "to be or ");
    WAIT_UNTIL(serverIsAsleep(), 1);
    expectHeard(members[1], "one\n\ntwo\nthr", members[2], "2: one\n2: \n2: two\n");
    expectHeard(members[0], "not to be\n", members[2], "1: to be or not to be\n");
    step("leaving in the middle of a line", "An unfinished line goes to nobody.");
    resetConnection(members[1]);
    WAIT_UNTIL(serverIsAsleep(), 1);
    expectHeard(members[0], "gone?\n", members[2], "1: gone?\n");
}

/* A line of `length` bytes that starts with its number. */
static const char *numberedLine(int number, int length) {
    static char line[2 * MAX_LINE];
    snprintf(line, sizeof line, "%-*d\n", length - 1, number);
    return line;
}

static void expectFromFirst(int listener, const char *line) {
    char heard[2 * MAX_LINE] = "1: ";
    strncat(heard, line, MAX_LINE);
    hear(listener, line, heard, formatText("%d ", atoi(line)));
}

CHECK("chat-long-line", ON_REQUEST, 3, "a line past the limit ends its sender") {
    int members[3];
    startChat(members, 3);
    step("sending a line of 4096 bytes, and one of 4097",
         "The limit counts the newline. Past it, close the sender and pass nothing on.");
    say(members[0], numberedLine(1, MAX_LINE));
    expectFromFirst(members[1], numberedLine(1, MAX_LINE));
    say(members[0], numberedLine(2, MAX_LINE + 1));
    expectDropped(members[0], "a line of 4097 bytes");
    expectHeard(members[2], "rude\n", members[1], "3: rude\n");
}

CHECK("chat-vanish", ON_REQUEST, 3, "listeners may vanish in mid-turn") {
    enum { MEMBERS = 12 };
    int members[MEMBERS];
    startChat(members, MEMBERS);
    step("sending a line in the same turn in which 10 listeners reset",
         "A client that was dropped when a write to it failed still has an event in this turn's "
         "batch. Free it only after the batch.");
    WAIT_UNTIL(serverIsAsleep(), 1);
    freezeServer();
    say(members[0], "anyone?\n");
    for (int i = 2; i < MEMBERS; i++) resetConnection(members[i]);
    thawServer();
    hear(members[1], "anyone?\n", "1: anyone?\n", "anyone?");
    expectHeard(join(newClient()), "me\n", members[0], "13: me\n");
    expectIdleUnlessFailed("chat-lines");
}

/* The first member speaks and the second keeps up. Returns a third, which has read nothing. */
static int outpaceListener(int members[2], int lines) {
    startChat(members, 2);
    int sleeper = join(newNarrowClient());
    step(formatText("sending %d MiB while one listener reads nothing", lines / LINES_PER_MIB),
         "One full socket holds up the rest. Queue that client's output, and carry on.");
    for (int i = 0; i < lines; i++) {
        say(members[0], numberedLine(i, SPEECH_LINE));
        expectFromFirst(members[1], numberedLine(i, SPEECH_LINE));
    }
    return sleeper;
}

CHECK("chat-slow", ON_REQUEST, 3, "a slow listener delays nobody and misses nothing") {
    enum { LINES = 10 * LINES_PER_MIB };
    int members[2], sleeper = outpaceListener(members, LINES);
    step("listening to a client that has output waiting",
         "Watch it for input as well as for room, and do not spin on either.");
    expectIdleUnlessFailed("chat-lines");
    expectHeard(sleeper, "brb\n", members[1], "3: brb\n");
    step("reading all that was waiting", "New output must go behind what is waiting already.");
    for (int i = 0; i < LINES; i++) expectFromFirst(sleeper, numberedLine(i, SPEECH_LINE));
    step("watching the server afterwards", "Stop asking for EPOLLOUT once the output has gone.");
    expectIdleUnlessFailed("chat-lines");
}

CHECK("chat-too-slow", ON_REQUEST, 3, "one that falls too far behind is disconnected") {
    enum { LINES = 32 * LINES_PER_MIB }; /* the limit, and as much again for the kernel's buffers */
    int members[2], sleeper = outpaceListener(members, LINES);
    step("reading at last", "Disconnect a client once more than 16 MiB wait for it.");
    static char bytes[64 << 10];
    size_t total = 0;
    for (size_t count; (count = receiveSome(sleeper, bytes, sizeof bytes, settings.patience));)
        if ((total += count) >= (size_t)LINES * SPEECH_LINE) fail("The server kept all of it.");
    if (errno == ETIMEDOUT) fail("The client lost output, but is still connected.");
}
