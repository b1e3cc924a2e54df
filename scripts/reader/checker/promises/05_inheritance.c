/* What a server inherits from whoever started it. These are chores, so only the book's own stages
 * are held to them. */
#include "../check.h"

enum { INHERITED = 300, FIRST_INHERITED = 10, CLIENTS = 20 };

static int toClose; /* a bit for each of the standard three */

static void closeStandardDescriptors(void) {
    for (int fd = 0; fd <= 2; fd++)
        if (toClose & 1 << fd) close(fd);
}

CHECK("closed-stdio", BOOK_ONLY, 1, "no client is mistaken for a closed stdout") {
    for (toClose = 1; toClose < 8; toClose++) {
        startServerWith(NULL, &(ProcessOptions){.prepare = closeStandardDescriptors});
        step("talking to a server that was started with some of descriptors 0 to 2 closed",
             "A socket got a standard descriptor's number. Open /dev/null on them first of all.");
        expectEcho(newServedClient(), "hi\n");
        stopServer();
    }
}

/* With a gap below them, so that the listener's number does not give them away. */
static void leaveDescriptorsOpen(void) {
    for (int i = 0; i < INHERITED; i++) dup2(STDIN_FILENO, FIRST_INHERITED + i);
}

CHECK("inherited-fds", BOOK_ONLY, 2, "inherited descriptors take no client's room") {
    int clients[CLIENTS];
    if (raiseDescriptorLimit(2 * INHERITED) < 2 * INHERITED) skip("`ulimit -Hn` is too low.");
    startServerWith(FLAGS("--maxclients", "20"),
                    &(ProcessOptions){.softDescriptors = FIRST_INHERITED + INHERITED + 1,
                                      .prepare = leaveDescriptorsOpen});
    step(formatText("filling a server that was started with %d descriptors open", INHERITED),
         "The descriptor limit, or the loop's set, has no room for those as well as the clients.");
    growCrowd(clients, 0, CLIENTS);
}

static void blockAllSignals(void) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
}

CHECK("blocked-signals", BOOK_ONLY, 5, "SIGTERM works though it was blocked") {
    startServerWith(NULL, &(ProcessOptions){.prepare = blockAllSignals});
    step("sending SIGTERM to a server that was started with it blocked",
         "The mask of blocked signals is inherited. Unblock them with sigprocmask().");
    newServedClient();
    if (endServer(SIGTERM, settings.patience) == -1) fail("The server keeps running.");
    releaseServer();
}
