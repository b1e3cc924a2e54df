#include "../../../scripts/exercises/marks.h"

#define UNKNOWN_COMMAND "ERR unknown command\n"
#define TOO_LONG "ERR line too long\n"
enum { MAX_LINE = 1024 };

static void ask(int client, const char *request, const char *reply) {
    say(client, request);
    expectReplyTo(client, request, reply);
}

static void hear(int client, const char *sent, const char *reply, const char *gist) {
    expectGist("lines-commands", client, sent, reply, gist);
}

/* An echo has the gist of the answer in it too. */
static int startLines(void) {
    startServer(NULL);
    int client = newClient();
    step("sending ECHO", "With --lines, answer with the bytes that follow the space.");
    say(client, "ECHO (first)\n");
    char start = 0;
    if (inputComes(client) && recv(client, &start, 1, MSG_PEEK) == 1 && start == 'E')
        fail("The answer is not the bytes that follow ECHO.");
    hear(client, "ECHO (first)\n", "(first)\n", "first");
    return client;
}

CHECK("lines-commands", ON_REQUEST, 1, "each command gets its answer") {
    startServer(NULL);
    int client = newClient();
    step("sending PING", "With --lines, answer PONG and a \\n as soon as the line is whole.");
    ask(client, "PING\n", "PONG\n");
    step("ending a line in \\r\\n",
         "That \\r is no part of the command. Answers end in \\n alone.");
    ask(client, "PING\r\n", "PONG\n");
    step("sending ECHO", "Answer every byte between the first space and the ending, and a \\n.");
    ask(client, "ECHO  100%s\rsure \r\n", " 100%s\rsure \n");
    ask(client, "ECHO \n", "\n");
    step("sending lines that are not commands", "Compare the whole line, not just its start.");
    ask(client, "PINGS\n", UNKNOWN_COMMAND);
    ask(client, "PIN\n", UNKNOWN_COMMAND);
    ask(client, "ECHO\n", UNKNOWN_COMMAND);
    ask(client, "\n", UNKNOWN_COMMAND);
    step("sending a line with a zero in it", "The str functions stop at a zero. Keep a length.");
    say(client, "ECHO ");
    expectEchoOfBytes(client, "a\0b\n", 4);
    step("sending QUIT", "Answer BYE, then close.");
    ask(client, "QUIT\n", "BYE\n");
    expectClosedAfter(client, "QUIT");
    step("connecting after a client has sent QUIT", "Close that connection, and accept the next.");
    ask(newClient(), "PING\n", "PONG\n");
}

/* A server that has gone back to sleep has read the byte, so each gets a read of its own. */
static void dribble(int client, const char *text) {
    for (; *text; text++) {
        say(client, formatText("%c", *text));
        WAIT_UNTIL(serverIsAsleep(), 1);
    }
}

CHECK("lines-split", ON_REQUEST, 1, "a line may come in pieces") {
    int client = startLines();
    step("sending lines one byte at a time",
         "One read() is not one line. Keep what has come until its \\n does.");
    dribble(client, "PING\r\nECHO slowly\n");
    hear(client, "PING\r\nECHO slowly\n", "PONG\nslowly\n", "lowl");
}

CHECK("lines-merged", ON_REQUEST, 1, "many lines may come at once") {
    int client = startLines();
    step("sending several lines and the start of another in one piece",
         "One read() can hold many lines. Answer them all, and keep what follows the last.");
    say(client, "PING\nECHO (one)\nECHO (tw");
    hear(client, "PING\nECHO (one)\nECHO (tw", "PONG\n(one)\n", "one");
    say(client, "o)\nPING\n");
    hear(client, "o)\nPING\n", "(two)\nPONG\n", "two");
    step("sending more short lines at once than one buffer holds",
         "A full buffer is not a long line. Make room by dropping the lines already answered.");
    enum { LINES = 3000 };
    freezeServer();
    for (int i = 0; i < LINES; i++) say(client, formatText("ECHO (%d)\n", i));
    thawServer();
    for (int i = 0; i < LINES; i++)
        hear(client, formatText("ECHO (%d)\n", i), formatText("(%d)\n", i), formatText("%d", i));
}

/* "ECHO xx...x\n", of `length` bytes in all. */
static const char *echoLine(size_t length) {
    static char line[2 * MAX_LINE];
    memset(line, 'x', length);
    memcpy(line, "ECHO ", sizeof "ECHO");
    line[length - 1] = '\n';
    line[length] = '\0';
    return line;
}

CHECK("lines-long", ON_REQUEST, 1, "a long line gets one error and takes no memory") {
    enum { HUGE_LINE = 32 << 20 };
    int client = startLines();
    step("sending a line of 1024 bytes, and one of 1025", "The limit counts the line's ending.");
    const char *longest = echoLine(MAX_LINE);
    say(client, longest);
    hear(client, longest, longest + strlen("ECHO "), "xxx");
    say(client, echoLine(MAX_LINE + 1));
    hear(client, echoLine(MAX_LINE + 1), TOO_LONG, "too long");

    step("sending a line of 32 MiB, and then a short one",
         "Once a line is too long, drop its bytes up to the \\n, and answer just once.");
    long before = residentBytes(serverPid);
    static char filler[64 << 10];
    memset(filler, 'x', sizeof filler - 1);
    for (size_t sent = 0; sent < HUGE_LINE; sent += sizeof filler) say(client, filler);
    long growth = residentBytes(serverPid) - before;
    if (growth > HUGE_LINE / 2) fail("The server grew by %ld MiB.", growth >> 20);
    say(client, "\nECHO (next)\n");
    hear(client, "\nECHO (next)\n", TOO_LONG "(next)\n", "next");
}

CHECK("lines-unfinished", ON_REQUEST, 1, "half a line gets no answer") {
    const char *sent = "ECHO (whole)\nECHO never fini";
    int client = startLines();
    step("ending the input in the middle of a line", "Answer the whole lines only, then close.");
    say(client, sent);
    shutdown(client, SHUT_WR);
    hear(client, sent, "(whole)\n", "whole");
    char rest[sizeof ")\r\n"]; /* of an answer of which only the gist was read */
    if (hasFailed("lines-commands")) receiveExactly(client, rest, sizeof rest, settings.patience);
    expectClosedAfter(client, "half a line, then the end of input");
    close(client);
    step("connecting after a client left half a line", "Each client starts with an empty line.");
    say(client = newClient(), "ECHO (afresh)\n");
    hear(client, "ECHO (afresh)\n", "(afresh)\n", "afresh");
}
