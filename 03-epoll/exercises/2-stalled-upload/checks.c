#include "../../../scripts/reader/checker/check.h"

#include <stdint.h>

CHECK("one-edge", ON_REQUEST, 3, "all that came with one edge is read") {
    startServer(NULL);
    step("sending, all in one piece, what takes the server thousands of reads",
         "Input was left in the socket, and an edge is reported only once. Read until EAGAIN, or "
         "if you stop sooner, see to it that you come back.");
    Stream stream = newStream(newServedClient());
    freezeServer();
    pushStream(&stream, 16 << 10);
    thawServer();
    echoStream(&stream, 0);
}

CHECK("endless-client", ON_REQUEST, 3, "endless input starves nobody") {
    startServer(NULL);
    step("talking to the server while another client's input never runs dry",
         "The server reads one client until EAGAIN, which never comes. Bound the work for each "
         "client in a turn, and come back for the rest.");
    int endless = newServedClient(), other = newServedClient();
    expectEcho(endless, "!");
    expectEcho(other, "my turn\n");
}

/* /proc lists what an epoll descriptor watches, in lines like "tfd: 5 events: 80000019". */
static void countWatched(int fd, int *watched, int *edgeTriggered) {
    FILE *info = fopen(formatText("/proc/%d/fdinfo/%d", (int)serverPid, fd), "r");
    if (!info) return;
    for (char line[256]; fgets(line, sizeof line, info);) {
        uint32_t events;
        if (sscanf(line, "tfd: %*d events: %x", &events) != 1) continue;
        ++*watched;
        *edgeTriggered += events >> 31; /* EPOLLET */
    }
    fclose(info);
}

CHECK("still-edge", ON_REQUEST, 3, "clients are edge-triggered") {
    startServer(NULL);
    step("asking the kernel how a client is watched", "Under --edge, keep EPOLLET.");
    newServedClient();
    int watched = 0, edgeTriggered = 0;
    for (int fd = 0; fd < 32; fd++) countWatched(fd, &watched, &edgeTriggered);
    if (watched == 0) skip("This kernel does not tell what epoll watches.");
    if (edgeTriggered == 0) fail("The client is level-triggered.");
}
