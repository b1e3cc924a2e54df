#include "../../../scripts/reader/checker/check.h"

#define UNKNOWN_COMMAND "ERR unknown command\n"
#define TOO_LONG "ERR line too long\n"
enum { MAX_LINE = 1024 };

static void ask(int client, const char *request, const char *reply) {
    say(client, request);
    expectReplyTo(client, request, reply);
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
}

/* A server that has gone back to sleep has read the byte, so each gets a read of its own. */
static void dribble(int client, const char *text) {
    for (; *text; text++) {
        say(client, formatText("%c", *text));
        WAIT_UNTIL(serverIsAsleep(), 1);
    }
}

CHECK("lines-split", ON_REQUEST, 1, "a line may come in pieces") {
    startServer(NULL);
    int client = newClient();
    step("sending lines one byte at a time",
         "One read() is not one line. Keep what has come until its \\n does.");
    dribble(client, "PING\r\nECHO slowly\n");
    expectReplyTo(client, "PING\r\nECHO slowly\n", "PONG\nslowly\n");
}

CHECK("lines-merged", ON_REQUEST, 1, "many lines may come at once") {
    startServer(NULL);
    int client = newClient();
    step("sending several lines and the start of another in one piece",
         "One read() can hold many lines. Answer them all, and keep what follows the last.");
    ask(client, "PING\nECHO one\nECHO tw", "PONG\none\n");
    ask(client, "o\nPING\n", "two\nPONG\n");
    step("sending more short lines at once than one buffer holds",
         "A full buffer is not a long line. Make room by dropping the lines already answered.");
    enum { LINES = 3000 };
    freezeServer();
    for (int i = 0; i < LINES; i++) say(client, formatText("ECHO %d\n", i));
    thawServer();
    for (int i = 0; i < LINES; i++)
        expectReplyTo(client, formatText("ECHO %d\n", i), formatText("%d\n", i));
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
    startServer(NULL);
    int client = newClient();
    step("sending a line of 1024 bytes, and one of 1025", "The limit counts the line's ending.");
    const char *longest = echoLine(MAX_LINE);
    ask(client, longest, longest + strlen("ECHO "));
    ask(client, echoLine(MAX_LINE + 1), TOO_LONG);

    step("sending a line of 32 MiB, and then PING",
         "Once a line is too long, drop its bytes up to the \\n, and answer just once.");
    long before = residentBytes(serverPid);
    static char filler[64 << 10];
    memset(filler, 'x', sizeof filler - 1);
    for (size_t sent = 0; sent < HUGE_LINE; sent += sizeof filler) say(client, filler);
    long growth = residentBytes(serverPid) - before;
    if (growth > HUGE_LINE / 2) fail("The server grew by %ld MiB.", growth >> 20);
    ask(client, "\nPING\n", TOO_LONG "PONG\n");
}

CHECK("lines-unfinished", ON_REQUEST, 1, "half a line gets no answer") {
    startServer(NULL);
    int client = newClient();
    step("ending the input in the middle of a line", "Answer the whole lines only, then close.");
    say(client, "PING\nECHO never fini");
    shutdown(client, SHUT_WR);
    expectReplyTo(client, "PING\nECHO never fini", "PONG\n");
    expectClosedAfter(client, "half a line, then the end of input");
    close(client);
    step("connecting after a client left half a line", "Each client starts with an empty line.");
    ask(newClient(), "PING\n", "PONG\n");
}
