/* Every fsync of the log fails (see bad_disk.c), so no write may be acknowledged at all. */
#include "../../../scripts/reader/checker/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int startOnBadDisk(void) {
    char folder[] = "log-XXXXXX"; /* its own, because checks run side by side */
    if (!mkdtemp(folder)) fail("The checker cannot make a folder for the log.");
    startServer(FLAGS("--appendonly", "yes", "--appendfsync", "always", "--dir", folder));
    if (!WAIT_UNTIL(strstr(processOutput(&server), "Loaded "), settings.patience))
        fail("The server did not load its log.");
    const char *line = strstr(processOutput(&server), "\nRedis on ");
    if (!line || sscanf(line, " Redis on 127.0.0.1:%d", &serverPort) != 1)
        fail("The banner does not name the Redis port.");
    return newClient();
}

static void expectNoOk(int client, const char *requests) {
    say(client, requests);
    char replies[256] = "";
    receiveUntilEof(client, replies, sizeof replies - 1, settings.patience);
    if (strstr(replies, "+OK")) failExchange(quoteText(requests), quoteText(replies));
    waitForExit(&server, settings.patience);
    if (exitCode(&server) != 1) fail("The server should have stopped, with status 1.");
    releaseServer();
}

static void checkFsyncFirst(void) {
    int client = startOnBadDisk();
    step("sending a write whose fsync fails", "The reply left after the write, before the fsync.");
    expectNoOk(client, "SET k v\r\n");
}

static void checkFsyncResumed(void) {
    int client = startOnBadDisk();
    step("sending a write whose fsync fails, behind a BLPOP that times out",
         "Not every command runs in a read handler. Where does this SET run?");
    expectNoOk(client, "BLPOP none 0.01\r\nSET k v\r\n");
}

static const Check checks[] = {
    {"fsync-first", checkFsyncFirst, ON_REQUEST, 6, "no reply leaves before its fsync"},
    {"fsync-resumed", checkFsyncResumed, ON_REQUEST, 6, "nor does that of a resumed client"},
};
ADD_CHECKS(900, checks)
