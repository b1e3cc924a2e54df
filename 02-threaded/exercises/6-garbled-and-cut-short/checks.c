/* The checker plays both the client and the target. */
#include "../../../scripts/reader/checker/check.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <stdint.h>

typedef struct Tunnel {
    int client, target;
} Tunnel;

static int listener, targetPort;

/* A server that has slept through a fifth of our patience is not just slow. */
static bool inputComesToEither(int fd, int otherFd) {
    struct pollfd watched[] = {{.fd = fd, .events = POLLIN}, {.fd = otherFd, .events = POLLIN}};
    double start = nowSeconds(), lastAwake = start;
    while (poll(watched, 2, 100) <= 0) {
        if (!serverIsAsleep()) lastAwake = nowSeconds();
        if (nowSeconds() - lastAwake > settings.patience / 5) return false;
        if (nowSeconds() - start > settings.patience) return false;
    }
    return true;
}

static int listenAsTarget(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, size) == -1 || listen(listener, 16) == -1 ||
        getsockname(listener, (struct sockaddr *)&address, &size) == -1)
        fail("The checker cannot listen: %s.", describeErrno(errno));
    fcntl(listener, F_SETFD, FD_CLOEXEC);
    return ntohs(address.sin_port);
}

static int acceptAsTarget(void) {
    if (!inputComesToEither(listener, -1)) fail("Nothing connected to the target.");
    int fd = accept(listener, NULL, NULL);
    if (fd == -1) fail("The checker cannot accept: %s.", describeErrno(errno));
    fcntl(fd, F_SETFL, O_NONBLOCK);
    return fd;
}

/* Tries again if turned away, because the server may not have noticed yet that others left. */
static Tunnel newTunnel(void) {
    double start = nowSeconds(), lastAwake = start;
    while (nowSeconds() - lastAwake < settings.patience / 5 &&
           nowSeconds() - start < settings.patience) {
        int client = newNarrowClient();
        if (!inputComesToEither(listener, client)) fail("Nothing connected to the target.");
        if (waitForSocket(listener, POLLIN, 0)) return (Tunnel){client, acceptAsTarget()};
        close(client);
        sleepSeconds(0.05);
        if (!serverIsAsleep()) lastAwake = nowSeconds();
    }
    fail("New clients are turned away, although there should be room for them.");
}

static void startProxy(const char *maxClients, const ProcessOptions *options) {
    char port[8];
    targetPort = listenAsTarget();
    snprintf(port, sizeof port, "%d", targetPort);
    startServerWith(FLAGS("--target", port, "--maxclients", maxClients), options);
    step("connecting through the proxy", "");
    if (!onLinux()) close(acceptAsTarget()); /* the tunnel of the client that found the listener */
}

static const char *sideOf(int fd) {
    struct sockaddr_in address = {0};
    socklen_t size = sizeof address;
    getsockname(fd, (struct sockaddr *)&address, &size);
    return ntohs(address.sin_port) == targetPort ? "target" : "client";
}

static void expectPassed(int from, int to, const char *text) {
    const char *sender = sideOf(from), *receiver = sideOf(to);
    sendText(from, text);
    if (!inputComesToEither(to, -1))
        fail("The %s sends %s, and the %s gets nothing.", sender, quoteText(text), receiver);
    char got[64];
    size_t length = receiveExactly(to, got, strnlen(text, sizeof got), settings.patience);
    if (length == strlen(text) && memcmp(got, text, length) == 0) return;
    const char *outcome =
        length ? quoteBytes(got, length) : formatText("nothing: %s", describeErrno(errno));
    fail("The %s sends %s, and the %s gets %s.", sender, quoteText(text), receiver, outcome);
}

static void expectEnd(int fd, const char *sent) {
    if (!inputComesToEither(fd, -1)) failExchange(sent, "no end: the other side is still waiting");
    expectClosedAfter(fd, sent);
}

/* Sends until nothing more fits. Returns the stream as `to` should get it. */
static Stream flood(int from, int to) {
    Stream stream = newStream(from);
    if (!floodStream(&stream)) fail("The server took %d MiB, and wants more.", FLOOD_LIMIT >> 20);
    stream.fd = to;
    return stream;
}

static void drain(Stream stream) {
    while (stream.received < stream.sent) {
        if (!inputComesToEither(stream.fd, -1))
            fail("Of %zu bytes, only %zu arrive.", stream.sent, stream.received);
        pullStream(&stream, SIZE_MAX);
    }
}

CHECK("tunnel-garbled", ON_REQUEST, 2, "bytes arrive unchanged when both sides send") {
    startProxy("2", NULL);
    Tunnel tunnel = newTunnel();
    step("sending both ways through one tunnel, while neither side reads", "");
    Stream down = flood(tunnel.target, tunnel.client), up = flood(tunnel.client, tunnel.target);
    step("reading what the client sent, while the client has yet to read", "");
    drain(up);
    step("reading what the target sent, after the client has sent much too", "");
    drain(down);
}

static void finishInTurn(int first, int second) {
    expectPassed(first, second, "that is all from me\n");
    shutdown(first, SHUT_WR);
    expectEnd(second, "the end of input");
    expectIdle();
    expectPassed(second, first, "a late answer\n");
    expectPassed(second, first, "and the rest of it\n");
    shutdown(second, SHUT_WR);
    expectEnd(first, "the end of input");
}

CHECK("tunnel-cut-short", ON_REQUEST, 2, "a side that has finished still hears all") {
    startProxy("2", NULL);
    Tunnel first = newTunnel(), second = newTunnel();
    step("answering a client that has finished sending", "");
    finishInTurn(first.client, first.target);
    step("sending to a target that has finished sending", "");
    finishInTurn(second.target, second.client);
}

CHECK("tunnel-talk", ON_REQUEST, 2, "either side may speak at any time") {
    startProxy("2", NULL);
    Tunnel first = newTunnel(), second = newTunnel();
    step("talking through two tunnels", "Either side may speak first, and may speak twice.");
    expectPassed(first.target, first.client, "the target speaks first\n");
    expectPassed(second.client, second.target, "the client speaks first\n");
    expectPassed(second.client, second.target, "and again\n");
    expectPassed(first.client, first.target, "one\n");
    expectPassed(second.target, second.client, "two\n");
    step("connecting a third client, with --maxclients 2", "A tunnel counts as one client.");
    expectReplyTo(newClient(), "", "max number of clients reached\n");
    step("watching silent tunnels", "A thread with nothing to pass on should be blocked.");
    expectIdle();
}

CHECK("tunnel-stuck", ON_REQUEST, 2, "a stuck tunnel and a busy one do not meet") {
    startProxy("2", NULL);
    Tunnel stuck = newTunnel(), other = newTunnel();
    step("using one tunnel while the client of another does not read",
         "Tunnels must neither wait for each other nor touch each other's bytes.");
    Stream down = flood(stuck.target, stuck.client);
    drain(flood(other.target, other.client));
    drain(down);
}

CHECK("tunnel-reset", ON_REQUEST, 2, "a reset closes the whole tunnel") {
    const char *cause = "A tunnel that has failed must close, even if the other side stays silent "
                        "and connected. One of its threads may still be blocked.";
    startProxy("1", NULL);
    Tunnel tunnel = newTunnel();
    step("connecting with --maxclients 1, after the last client has reset", cause);
    expectPassed(tunnel.client, tunnel.target, "hello\n");
    resetConnection(tunnel.client);
    expectEnd(tunnel.target, "a reset by the client");
    tunnel = newTunnel();
    step("connecting with --maxclients 1, after the last client's target has reset", cause);
    expectPassed(tunnel.client, tunnel.target, "hello\n");
    resetConnection(tunnel.target);
    expectEnd(tunnel.client, "a reset by the target");
    newTunnel();
}

CHECK("tunnel-leftovers", ON_REQUEST, 2, "a finished tunnel leaves nothing open") {
    enum { DESCRIPTORS = 32 };
    startProxy("4", &(ProcessOptions){.hardDescriptors = DESCRIPTORS});
    step(formatText("opening and closing %d tunnels, with as many descriptors", DESCRIPTORS),
         "Once both sides have finished, close both sockets and give the client's place back.");
    for (int i = 0; i < DESCRIPTORS; i++) {
        Tunnel tunnel = newTunnel();
        expectPassed(tunnel.client, tunnel.target, "hello\n");
        close(i % 2 ? tunnel.client : tunnel.target);
        expectEnd(i % 2 ? tunnel.target : tunnel.client, "the end of input");
        close(i % 2 ? tunnel.target : tunnel.client);
    }
}
