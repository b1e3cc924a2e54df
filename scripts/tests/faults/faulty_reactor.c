/* A server of handlers and timers, for echo and Redis clients. Handlers only read. Replies are made
 * and sent between turns, in a visit to every client. */
#include "faulty_reactor.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { HIGH_WATER = 256 * 1024, TICK_MS = 200 };
#define STALL 0.2

Client *clients[MAX_FDS];
int fdLimit;
static int clientCount, echoListener, redisListener;

void append(Buffer *buffer, const char *bytes, size_t length) {
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the fault reads-on-after-drop */
    if (buffer->length + length >= buffer->capacity) {
        buffer->capacity = 2 * (buffer->length + length) + 256;
        char *larger = realloc(buffer->bytes, buffer->capacity);
        if (!larger) die("realloc");
        buffer->bytes = larger;
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->bytes[buffer->length += length] = '\0';
}

void consume(Buffer *buffer, size_t length) {
    if (length) memmove(buffer->bytes, buffer->bytes + length, (buffer->length -= length) + 1);
}

static void freeClient(Client *client) {
#ifndef __GLIBC__
    /* Do as glibc does when it is asked to, so that a fault shows alike everywhere. */
    if (getenv("MALLOC_PERTURB_")) client = (memset(client, 0xa5, sizeof *client), NULL);
#endif
    free(client);
}

/* `timerFault` names the fault, if any, that forgets the timer on this way out. */
static void dropClient(Client *client, const char *timerFault) {
    if (!timerFault || !fault(timerFault)) stopTimer(&client->idleTimer);
    stopTimer(&client->waitTimer);
    closeWatched(client->fd);
    clients[client->fd] = NULL;
    clientCount--;
    free(client->input.bytes);
    free(client->output.bytes);
    free(client->queued.bytes);
    client->input = client->output = client->queued = (Buffer){0};
    freeClient(client);
}

static int dropIdleClient(void *client) {
    dropClient(client, NULL);
    return NO_MORE;
}

static void markActive(Client *client) {
    client->silentTurns = 0;
    stopTimer(&client->idleTimer);
    if (flags.timeout && !fault("counts-turns"))
        client->idleTimer = startTimer(flags.timeout * 1000, dropIdleClient, client);
}

static bool wantsInput(const Client *client) {
    if (client->awaited && fault("ignores-waiter")) return false;
    return !client->ended && client->output.length < HIGH_WATER;
}

static void readClient(void *data) {
    Client *client = data;
    if (!wantsInput(client)) return;
    char bytes[READ_SIZE];
    ssize_t count = read(client->fd, bytes, sizeof bytes);
    if (count < 0 && errno == EAGAIN) return;
    if (count < 0) {
        dropClient(client, "timer-after-reset");
        if (fault("reads-on-after-drop")) append(&client->input, bytes, 0);
        return;
    }
    if (fault("slow-read")) sleepSeconds(STALL);
    append(&client->input, bytes, count);
    /* The peek finds an end that came with the last bytes, while their echo is still owed. */
    client->ended = count == 0 || recv(client->fd, bytes, 1, MSG_PEEK) == 0;
    if (fault("retries-at-end")) client->ended = false;
    client->hasNews = true;
    markActive(client);
}

static void writeClient(Client *client) {
    Buffer *output = &client->output;
    ssize_t count = output->length ? write(client->fd, output->bytes, output->length) : 0;
    if (count < 0 && errno != EAGAIN) {
        dropClient(client, "timer-after-write");
        return;
    }
    if (count > 0) consume(output, count);
    if (client->ended && !output->length) {
        dropClient(client, count > 0 ? "timer-after-drain" : "timer-after-close");
        if (!fault("watches-after-drop")) return;
    }
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the fault watches-after-drop */
    short events = (wantsInput(client) ? POLLIN : 0) | (output->length ? POLLOUT : 0);
    watch(client->fd, events, readClient, client);
}

static void answerClient(Client *client) {
    if (!client->hasNews) return;
    client->hasNews = false;
    if (client->isRedis) {
        runRequests(client);
    } else {
        append(&client->output, client->input.bytes, client->input.length);
        consume(&client->input, client->input.length);
    }
}

static void countTurn(Client *client) {
    if (client->silentTurns++ > flags.timeout * 1000 / TICK_MS + 1) dropIdleClient(client);
}

static void visitClients(void (*visit)(Client *client)) {
    for (int fd = 0; fd < fdLimit; fd++)
        if (clients[fd]) visit(clients[fd]);
}

static void beforeSleep(void) {
    if (flags.timeout && fault("counts-turns")) visitClients(countTurn);
    if (!fault("replies-late")) visitClients(answerClient);
    if (!fault("replies-before-log")) flushLog();
    visitClients(writeClient);
    flushLog();
    if (fault("replies-late")) visitClients(answerClient);
}

static void acceptClients(void *data) {
    int listener = *(int *)data;
    for (int fd; (fd = accept(listener, NULL, NULL)) >= 0;) {
        if (fault("slow-accept")) sleepSeconds(STALL);
        fcntl(fd, F_SETFL, O_NONBLOCK);
        Client *client = clients[fd] = malloc(sizeof *client);
        if (!client) die("malloc");
        *client = (Client){.fd = fd, .isRedis = listener == redisListener};
        if (fd >= fdLimit) fdLimit = fd + 1;
        markActive(client);
        if (++clientCount <= flags.maxClients) continue;
        sayFull(fd);
        dropClient(client, "timer-after-refusal");
    }
    if (errno == EMFILE) watch(listener, 0, NULL, NULL); /* until the next tick */
}

static int tick(void *unused) {
    (void)unused;
    watch(echoListener, POLLIN, acceptClients, &echoListener);
    watch(redisListener, POLLIN, acceptClients, &redisListener);
    if (!fault("only-lazy")) expireKeys();
    if (fault("slow-timer")) sleepSeconds(STALL);
    return TICK_MS;
}

static int runOnce(void *unused) {
    (void)unused;
    return fault("returns-0") ? 0 : NO_MORE;
}

int main(int argc, char **argv) {
    (void)argc;
    setUp(argv);
    if (strcmp(flags.appendOnly, "yes") == 0) loadLog();
    fcntl(redisListener = listenOn(&flags.redisPort), F_SETFL, O_NONBLOCK);
    fcntl(echoListener = listenOn(&flags.port), F_SETFL, O_NONBLOCK);
    startTimer(0, tick, NULL);
    startTimer(0, runOnce, NULL);
    for (;;) {
        runTurn();
        beforeSleep();
    }
}
