#include "traffic.h"

#include "../../common/common.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#define CHUNK (64 * 1024)
#define PROGRESS_PERIOD 0.25

typedef struct Client {
    Exchange exchange;
    size_t sent, received;
    double startedAt;
} Client;

/* poll() is enough here, and portable: idle clients are not in the array. The active ones come
 * first, then the flooding ones. A client that has finished has the descriptor -1. */
typedef struct Run {
    const Traffic *traffic;
    Outcome *outcome;
    struct pollfd *watches;
    Client *clients;
    int awaitedReplies;
    double startedAt, endsAt;
} Run;

static void fail(Run *run, int number, const char *problem) {
    char *failure = run->outcome->failure;
    if (!failure[0])
        snprintf(failure, sizeof run->outcome->failure, "client %d: %s", number + 1, problem);
}

static void sendRequest(Run *run, int number) {
    Client *client = &run->clients[number];
    struct pollfd *watch = &run->watches[number];
    size_t size = client->exchange.requestSize;
    ssize_t sent =
        sendSome(watch->fd, client->exchange.request + client->sent, size - client->sent);
    if (sent < 0 && errno != EAGAIN) fail(run, number, describeErrno(errno));
    if (sent > 0) client->sent += sent;
    watch->events = client->sent < size ? POLLIN | POLLOUT : POLLIN;
}

static void startRequest(Run *run, int number, double now) {
    Client *client = &run->clients[number];
    *client = (Client){.startedAt = now};
    run->traffic->protocol->prepare(&client->exchange, number, run->traffic->requestSize);
    run->awaitedReplies++;
    sendRequest(run, number);
}

static void finishRequest(Run *run, int number) {
    double now = nowSeconds();
    recordLatency(&run->outcome->latencies, now - run->clients[number].startedAt);
    run->awaitedReplies--;
    if (now < run->endsAt)
        startRequest(run, number, now);
    else
        run->watches[number].fd = -1;
}

/* Returns NULL if these are the next bytes of the reply, and otherwise how they differ. */
static const char *findDifference(const Client *client, const char *bytes, size_t size) {
    const char *expected = client->exchange.reply + client->received;
    size_t owed = client->exchange.replySize - client->received;
    if (size <= owed && memcmp(bytes, expected, size) == 0) return NULL;
    size_t same = 0;
    while (same < size && same < owed && bytes[same] == expected[same]) same++;
    if (same == owed) return formatText("%zu bytes too many came back", size - owed);
    return formatText("the reply is wrong from byte %zu: expected %s, got %s",
                      client->received + same, quoteBytes(expected + same, owed - same),
                      quoteBytes(bytes + same, size - same));
}

static void receiveReply(Run *run, int number) {
    Client *client = &run->clients[number];
    char bytes[CHUNK];
    ssize_t size = recv(run->watches[number].fd, bytes, sizeof bytes, 0);
    if (size < 0 && errno == EAGAIN) return;
    const char *problem =
        size > 0 ? findDifference(client, bytes, size) : describeErrno(size ? errno : 0);
    if (problem)
        fail(run, number, problem);
    else if ((client->received += size) == client->exchange.replySize)
        finishRequest(run, number);
}

static void flood(Run *run, struct pollfd *watch) {
    Exchange exchange;
    echoProtocol.prepare(&exchange, 0, CHUNK);
    ssize_t sent = sendSome(watch->fd, exchange.request, exchange.requestSize);
    bool closed = sent < 0 && errno != EAGAIN;
    run->outcome->floodersClosed += closed;
    if (sent > 0) run->outcome->floodedBytes += sent;
    if (closed || run->outcome->floodedBytes >= FLOOD_LIMIT) watch->fd = -1;
}

static void turn(Run *run) {
    int active = run->traffic->active.count, total = active + run->traffic->flooding.count;
    int ready = poll(run->watches, total, 50);
    if (ready < 0 && errno != EINTR) fail(run, 0, formatText("poll: %s", strerror(errno)));
    if (ready <= 0) return;
    for (int i = 0; i < active; i++) {
        if (run->watches[i].revents & POLLOUT) sendRequest(run, i);
        if (run->watches[i].revents & ~POLLOUT) receiveReply(run, i);
    }
    for (int i = active; i < total; i++)
        if (run->watches[i].revents) flood(run, &run->watches[i]);
}

static void startClients(Run *run) {
    const Crowd *active = &run->traffic->active, *flooding = &run->traffic->flooding;
    run->watches = calloc(active->count + flooding->count + 1, sizeof *run->watches);
    run->clients = calloc(active->count + 1, sizeof *run->clients);
    if (!run->watches || !run->clients) abort();
    for (int i = 0; i < flooding->count; i++)
        run->watches[active->count + i] = (struct pollfd){flooding->fds[i], POLLOUT, 0};
    for (int i = 0; i < active->count; i++) {
        run->watches[i].fd = active->fds[i];
        startRequest(run, i, nowSeconds());
    }
}

static void giveUp(Run *run) {
    int number = 0;
    while (run->watches[number].fd < 0) number++;
    fail(run, number, formatText("no whole reply %.0f seconds after the run ended", PATIENCE));
}

/* Replies still owed when time is up are waited for, so a lost byte cannot go unnoticed. */
static void turnUntilDone(Run *run) {
    double now = nowSeconds(), shownAt = now;
    while (!run->outcome->failure[0] && (now < run->endsAt || run->awaitedReplies > 0)) {
        turn(run);
        now = nowSeconds();
        run->outcome->seconds = now - run->startedAt;
        if (now > run->endsAt + PATIENCE && run->awaitedReplies > 0) giveUp(run);
        if (run->traffic->showProgress && now > shownAt + PROGRESS_PERIOD) {
            run->traffic->showProgress(run->outcome);
            shownAt = now;
        }
    }
}

Outcome runTraffic(const Traffic *traffic) {
    pid_t server = traffic->server;
    long switchesBefore = server ? contextSwitches(server) : UNKNOWN;
    double cpuBefore = server ? cpuSeconds(server) : UNKNOWN;

    Outcome outcome = {0};
    Run run = {.traffic = traffic, .outcome = &outcome, .startedAt = nowSeconds()};
    run.endsAt = run.startedAt + traffic->seconds;
    startClients(&run);
    turnUntilDone(&run);
    free(run.watches);
    free(run.clients);

    outcome.serverCpuSeconds = cpuBefore < 0 ? UNKNOWN : cpuSeconds(server) - cpuBefore;
    outcome.serverSwitches =
        switchesBefore < 0 ? UNKNOWN : contextSwitches(server) - switchesBefore;
    return outcome;
}
