/* Many clients at once, and what each one costs. */
#include "../check.h"

#include <sys/resource.h>

enum { SPARE = 200, MAX_IDLE_BYTES = 512, ENOUGH_TO_WEIGH = 2000 };

CHECK("one-thread", PROMISE, 3, "one thread serves them all") {
    enum { CLIENTS = 50 };
    int clients[CLIENTS];
    startServer(NULL);
    step(formatText("connecting %d clients", CLIENTS),
         "From stage 03 on, one thread of one process waits for all sockets at once.");
    clients[0] = newServedClient();
    long before = needFigure(threadCount(serverPid), "threads");
    growCrowd(clients, 1, CLIENTS);
    long threads = threadCount(serverPid);
    /* Other languages' runtimes, and sanitizers, keep a few threads of their own. */
    long allowed = settings.strict && !serverIsSanitized() ? 1 : before + CLIENTS / 5;
    if (threads > allowed) fail("The server has %ld threads.", threads);
    long descriptors = needFigure(descriptorCount(serverPid), "descriptors");
    if (descriptors < CLIENTS)
        fail("The server holds only %ld descriptors, so other processes have the rest.",
             descriptors);
}

static int lowerTo(int count, long most, const char *reason) {
    if (count <= most) return count;
    note("Trying %ld clients, not %d: %s.", most, count, reason);
    return (int)most;
}

static int crowdSize(long descriptorLimit) {
    int count = lowerTo(settings.clients, descriptorLimit - SPARE, "`ulimit -Hn` is too low");
    if (settings.usesSelect) count = lowerTo(count, 800, "select() stops at FD_SETSIZE");
    if (settings.stage > 2) return count;
    if (serverIsSanitized()) count = lowerTo(count, 500, "a sanitizer makes threads costly");
    if (!onLinux()) return lowerTo(count, 1000, "this system allows a process few threads");
    struct rlimit threads;
    if (getrlimit(RLIMIT_NPROC, &threads) == 0 && threads.rlim_cur != RLIM_INFINITY)
        count = lowerTo(count, (long)threads.rlim_cur / 2, "`ulimit -u` is too low");
    return count;
}

static void weighCrowd(int count, long before) {
    if (before == UNKNOWN || count < ENOUGH_TO_WEIGH || serverIsSanitized()) {
        note("%d clients. Memory is weighed from %d up, without a sanitizer.", count,
             ENOUGH_TO_WEIGH);
        return;
    }
    long each = (residentBytes(serverPid) - before) / count;
    step("weighing the server once every client has had its echo",
         "An idle client holds a buffer. Allocate one only while output is waiting.");
    if (settings.strict && settings.stage >= 3 && each > MAX_IDLE_BYTES)
        fail("An idle client takes %ld bytes. The most allowed is %d.", each, MAX_IDLE_BYTES);
    note("%d clients, at %ld bytes of resident memory each.", count, each);
}

CHECK("many-clients", PROMISE, 2, "thousands of clients are served at once") {
    long limit = raiseDescriptorLimit(settings.clients + SPARE); /* the server inherits it */
    if (limit < 2 * SPARE && limit < settings.clients + SPARE) skip("`ulimit -Hn` is too low.");
    startServer(settings.clients > 10000 ? FLAGS("--maxclients", "25000") : NULL);
    int count = crowdSize(limit);
    int *clients = calloc(count, sizeof *clients);
    if (!clients) skip("The checker is out of memory.");
    step(formatText("connecting %d clients, and keeping them all connected", count),
         "Something has a fixed size: an array of clients, the event set, or an fd_set (for "
         "select(), check with BACKEND=select). Threads may have met a limit on their number.");
    clients[0] = newServedClient();
    long before = residentBytes(serverPid);
    growCrowd(clients, 1, count);
    for (int i = 0; i < count; i++) say(clients[i], "still here\n");
    for (int i = 0; i < count; i++) expectReplyTo(clients[i], "still here\n", "still here\n");
    weighCrowd(count, before);
    step("connecting after the whole crowd has left at once",
         "Removing one client disturbs the loop over the others.");
    for (int i = 0; i < count; i++) resetConnection(clients[i]);
    free(clients);
    newServedClient();
}
