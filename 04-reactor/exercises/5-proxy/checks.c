/* The checker plays both the client and the target. */
#include "../../../scripts/exercises/marks.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <stdint.h>

enum { MAX_CLIENTS = 150 }; /* twice this is more than the stage's set has room for */

typedef struct Tunnel {
    int client, target;
} Tunnel;

static int listener, targetPort;

static void listenAsTarget(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, size) == -1 || listen(listener, 16) == -1 ||
        getsockname(listener, (struct sockaddr *)&address, &size) == -1)
        fail("The checker cannot listen: %s.", describeErrno(errno));
    fcntl(listener, F_SETFD, FD_CLOEXEC);
    targetPort = ntohs(address.sin_port);
}

static int acceptAsTarget(void) {
    if (!waitForSocket(listener, POLLIN, settings.patience))
        fail("Nothing connected to the target, on port %d.", targetPort);
    int fd = accept(listener, NULL, NULL);
    if (fd == -1) fail("The checker cannot accept: %s.", describeErrno(errno));
    fcntl(fd, F_SETFL, O_NONBLOCK);
    return fd;
}

static Tunnel newTunnel(void) {
    int client = newClient();
    if (!inputComes(listener)) fail("Nothing connected to the target, on port %d.", targetPort);
    return (Tunnel){client, acceptAsTarget()};
}

static Tunnel startProxy(void) {
    if (raiseDescriptorLimit(3 * MAX_CLIENTS) < 3 * MAX_CLIENTS) skip("`ulimit -Hn` is too low.");
    listenAsTarget();
    char port[8], maxClients[8];
    snprintf(port, sizeof port, "%d", targetPort);
    snprintf(maxClients, sizeof maxClients, "%d", MAX_CLIENTS);
    startServerWith(FLAGS("--forward", port, "--maxclients", maxClients),
                    &(ProcessOptions){.softDescriptors = 64});
    step("connecting", "Connect to the --forward port as soon as a client is accepted.");
    if (!onLinux()) { /* the client that found the listener has left a tunnel behind */
        close(acceptAsTarget());
        sleepSeconds(0.02);
        WAIT_UNTIL(serverIsAsleep(), settings.patience);
    }
    return newTunnel();
}

static void expectPassed(int from, int to, const char *text) {
    say(from, text);
    expectReplyTo(to, text, text);
}

static void expectEndPassed(int from, int to) {
    shutdown(from, SHUT_WR);
    expectClosedAfter(to, "the end of input");
}

static void expectDescriptors(long wanted) {
    needFigure(wanted, "descriptors");
    if (!WAIT_UNTIL(descriptorCount(serverPid) <= wanted, settings.patience))
        fail("The server holds %ld descriptors, not %ld.", descriptorCount(serverPid), wanted);
}

static void talkBothWays(void) {
    Tunnel first = startProxy(), second = newTunnel();
    step("talking through two tunnels",
         "Watch both sockets of each, and write to the other. A write may be short.");
    expectPassed(first.target, first.client, "the target speaks first\n");
    expectPassed(second.client, second.target, "the client speaks first\n");
    expectPassed(first.client, first.target, "one\n");
    expectPassed(second.target, second.client, "two\n");
}

CHECK("proxy-both-ways", ON_REQUEST, 4, "bytes pass in both directions") {
    talkBothWays();
    step("watching silent tunnels", "Watch for room only while there is something to write.");
    expectIdle();
}

CHECK("proxy-short-writes", ON_REQUEST, 4, "bytes pass when every write is short") {
    talkBothWays();
}

static void endInTurn(int first, int second) {
    step("ending one direction, and using the other",
         "Pass the end on with shutdown(SHUT_WR), and stop watching that side for input.");
    expectEndPassed(first, second);
    expectIdleUnlessFailed("proxy-both-ways");
    expectPassed(second, first, "a late answer\n");
    expectEndPassed(second, first);
}

CHECK("proxy-half-close", ON_REQUEST, 4, "each direction ends by itself") {
    Tunnel stays = startProxy();
    expectPassed(stays.client, stays.target, "hello\n");
    long before = descriptorCount(serverPid);
    Tunnel first = newTunnel(), second = newTunnel();
    endInTurn(first.client, first.target);
    endInTurn(second.target, second.client);
    step("counting descriptors", "Close both sockets once both directions have ended.");
    expectDescriptors(before);
}

/* Sends until nothing more fits, and ends the input. Returns the stream as `to` should get it. */
static Stream flood(int from, int to) {
    Stream stream = newStream(from);
    if (!floodStream(&stream)) fail("The server took %d MiB, and wants more.", FLOOD_LIMIT >> 20);
    if (!hasFailed("proxy-half-close")) shutdown(from, SHUT_WR);
    stream.fd = to;
    return stream;
}

static void drain(Stream stream) {
    while (stream.received < stream.sent) {
        awaitStream(&stream, false);
        pullStream(&stream, SIZE_MAX);
    }
    if (!hasFailed("proxy-half-close")) expectClosedAfter(stream.fd, "the end of input");
}

CHECK("proxy-full", ON_REQUEST, 4, "a side that does not read pauses its peer") {
    Tunnel full = startProxy(), other = newTunnel();
    step("sending to a target that does not read",
         "Stop reading from a side until its bytes are delivered. Leave the other direction be.");
    Stream up = flood(full.client, full.target);
    expectPassed(full.target, full.client, "not now\n");
    step("sending to a client that does not read", "Treat both directions alike.");
    Stream down = flood(full.target, full.client);
    expectPassed(other.client, other.target, "my turn\n");
    expectIdleUnlessFailed("proxy-both-ways");
    step("reading at last", "Keep what a short write leaves. The end goes after the last byte.");
    drain(down);
    drain(up);
}

CHECK("proxy-failures", ON_REQUEST, 4, "a failure closes one tunnel, whole") {
    Tunnel stays = startProxy();
    expectPassed(stays.client, stays.target, "hello\n");
    long before = descriptorCount(serverPid);
    Tunnel first = newTunnel(), second = newTunnel(), third = newTunnel();
    step("resetting a client, a target, and both sides of a tunnel, all in one turn",
         "When one side fails, delete the events of both, close both, and touch neither again.");
    freezeServer();
    int resets[] = {first.client, second.target, third.client, third.target};
    for (int i = 0; i < 4; i++) resetConnection(resets[i]);
    thawServer();
    expectClosedAfter(first.target, "a reset by the client");
    expectClosedAfter(second.client, "a reset by the target");

    step("connecting when the target has stopped listening", "Close that client, and go on.");
    close(listener);
    char excuse[1024];
    receiveUntilEof(newClient(), excuse, sizeof excuse, settings.patience);
    if (errno == ETIMEDOUT) fail("The client is still connected.");
    expectPassed(stays.client, stays.target, "still here\n");
    expectDescriptors(before);
}

/* Linux ignores an attempt to connect while the backlog is full. TCP tries again after a second. */
CHECK("proxy-slow-target", ON_REQUEST, 4, "connecting holds nobody up") {
    if (!onLinux()) skip("Only on Linux can the checker keep a connection waiting.");
    Tunnel early = startProxy();
    listen(listener, 0);
    if (connectTo(targetPort) == -1 || !waitForSocket(listener, POLLIN, settings.patience))
        skip("This system does not let the checker fill a backlog.");
    step("using one tunnel while the target keeps another waiting",
         "Make the socket non-blocking before connect(), and expect EINPROGRESS.");
    int late = newClient();
    say(late, "patience\n");
    if (!hasFailed("proxy-half-close")) shutdown(late, SHUT_WR);
    for (int i = 0; i < 5; i++) expectPassed(early.client, early.target, "my turn\n");

    step("accepting at last", "Neither write to a socket nor shut it down until it is writable.");
    acceptAsTarget();
    int target = acceptAsTarget();
    expectReplyTo(target, "patience\n", "patience\n");
    if (!hasFailed("proxy-half-close")) expectClosedAfter(target, "the end of input");
}

CHECK("proxy-crowd", ON_REQUEST, 4, "--maxclients tunnels fit, and no more") {
    Tunnel last = startProxy();
    step(formatText("opening %d tunnels, with --maxclients %d", MAX_CLIENTS, MAX_CLIENTS),
         "The loop's set and the descriptor limit both need room for two descriptors a client.");
    for (int i = 1; i < MAX_CLIENTS; i++) {
        last = newTunnel();
        expectPassed(last.target, last.client, "welcome\n");
    }
    step("connecting once more", "A tunnel counts as one client, for as long as it is open.");
    expectReplyTo(newClient(), "", "max number of clients reached\n");
    resetConnection(last.client);
    expectClosedAfter(last.target, "a reset by the client");
    newTunnel();
}
