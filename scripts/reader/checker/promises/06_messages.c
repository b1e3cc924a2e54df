/* What the book's own stages print. The chapters quote it. */
#include "../check.h"

CHECK("banner", BOOK_ONLY, 1, "the banner and the log appear, even in a file") {
    step("reading the output of a server started with --port 0",
         "Print the port that getsockname() gives, and make stdout line-buffered with setvbuf().");
    launch("0", NULL, NULL);
    expectPrinted(formatText("Stage %02d: ", settings.stage));
    const char *advice = expectPrinted("Try: nc 127.0.0.1 ");
    if (sscanf(advice, "Try: nc 127.0.0.1 %d", &serverPort) != 1) fail("It names no port.");
    expectPrinted(formatText("Echo on 127.0.0.1:%d.", serverPort));
    int client = newServedClient();
    expectPrinted(" connected from 127.0.0.1:");
    close(client);
    expectPrinted(" left: end of input");
}

CHECK("quiet", BOOK_ONLY, 1, "--quiet drops the log") {
    startServer(FLAGS("--quiet"));
    step("connecting to a server started with --quiet", "--quiet drops the lines about clients.");
    close(newServedClient());
    newServedClient();
    if (strstr(processOutput(&server), " connected from ")) fail("It still announces clients.");
}

CHECK("trace", BOOK_ONLY, 3, "--trace narrates the loop") {
    startServer(FLAGS("--quiet", "--trace"));
    step("sending an escape code to a server started with --trace",
         "A trace tells what each turn does, and never prints a client's bytes as they are.");
    int client = newServedClient();
    size_t before = strlen(processOutput(&server));
    expectEcho(client, "\033[2J\n");
    expectEcho(client, "and another turn\n");
    if (strlen(processOutput(&server)) == before) fail("Two turns went by without a word.");
    if (strstr(processOutput(&server), "\033[2J")) fail("The escape code is in the trace.");
}
