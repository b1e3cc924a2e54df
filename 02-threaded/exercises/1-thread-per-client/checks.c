#include "../../../scripts/reader/checker/check.h"

#include <fcntl.h>

CHECK("late-threads", ON_REQUEST, 2, "a thread that starts late finds its client") {
    enum { CLIENTS = 8 };
    int clients[CLIENTS];
    startServer(NULL);
    step("connecting several clients at once, to a server whose threads are slow to start",
         "A thread is given the address of a variable, which holds the next client's descriptor by "
         "the time it looks.");
    freezeServer();
    for (int i = 0; i < CLIENTS; i++) clients[i] = newClient();
    thawServer();
    for (int i = 0; i < CLIENTS; i++) {
        expectEcho(clients[i], formatText("client %d\n", i + 1));
        close(clients[i]);
    }
}

static void passThrough(int count) {
    for (int i = 0; i < count; i++) {
        int client = newServedClient();
        shutdown(client, SHUT_WR);
        expectClosedAfter(client, "a line, then the end of input");
        close(client);
    }
}

static long countMappings(void) {
    int fd = open(formatText("/proc/%d/maps", (int)serverPid), O_RDONLY);
    if (fd == -1) return UNKNOWN;
    long count = 0;
    char text[4096];
    for (ssize_t length; (length = read(fd, text, sizeof text)) > 0;)
        while (length > 0) count += text[--length] == '\n';
    close(fd);
    return count;
}

/* Each stack is a mapping or two. Counting those does not depend on how large they are. */
CHECK("thread-stacks", ON_REQUEST, 2, "clients leave no stacks behind") {
    enum { CLIENTS = 400 };
    startServer(NULL);
    if (serverIsSanitized()) skip("A sanitizer makes mappings of its own.");
    step(formatText("letting %d clients come and go", CLIENTS),
         "A thread that has ended keeps its stack until it is joined, unless it is detached.");
    long before = needFigure(countMappings(), "mappings");
    passThrough(CLIENTS);
    if (!WAIT_UNTIL(countMappings() - before < CLIENTS / 2, 2))
        fail("The server has %ld more pieces of memory mapped.", countMappings() - before);
}

CHECK("no-thread", ON_REQUEST, 2, "a client that gets no thread is turned away") {
    unlink("no-threads");
    startServer(FLAGS("--maxclients", "1"));
    step("connecting while pthread_create() fails",
         "Test what pthread_create() returns, and refuse the client if it is not 0.");
    close(open("no-threads", O_CREAT | O_WRONLY, 0600));
    int client = newClient();
    expectReplyTo(client, "", "max number of clients reached\n");
    expectClosedAfter(client, "nothing");
    unlink("no-threads");
    step("connecting once threads can be created again, with --maxclients 1",
         "The client that got no thread is still counted.");
    newServedClient();
}
