/* Every fsync of the log fails (see bad_disk.c), so no write may be acknowledged at all. */
#include "../../../scripts/reader/checker/check.h"

static int startOnBadDisk(void) {
    startServer(FLAGS("--appendonly", "yes", "--appendfsync", "always", "--dir", testFolder));
    expectPrinted("Loaded ");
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
    expectExit(1);
}

CHECK("fsync-first", ON_REQUEST, 6, "no reply leaves before its fsync") {
    int client = startOnBadDisk();
    step("sending a write whose fsync fails", "The reply left after the write, before the fsync.");
    expectNoOk(client, "SET k v\r\n");
}

CHECK("fsync-resumed", ON_REQUEST, 6, "nor does that of a resumed client") {
    int client = startOnBadDisk();
    step("sending a write whose fsync fails, behind a BLPOP that times out",
         "Not every command runs in a read handler. Where does this SET run?");
    expectNoOk(client, "BLPOP none 0.01\r\nSET k v\r\n");
}
