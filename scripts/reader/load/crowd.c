#include "crowd.h"

#include "../../common/common.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Fewer than any listen backlog holds. Overflowing one costs a second, until the SYN is resent. */
#define BATCH 64
#define GREETING_PATIENCE 2.0
#define SPARE_DESCRIPTORS 32

int roomForClients(void) {
    long room = raiseDescriptorLimit(MAX_CLIENTS + SPARE_DESCRIPTORS) - SPARE_DESCRIPTORS;
    if (room > MAX_CLIENTS) return MAX_CLIENTS;
    return room > 0 ? (int)room : 0;
}

static void noteShortfall(Crowd *crowd, const char *reason) {
    if (!crowd->shortfall[0]) snprintf(crowd->shortfall, sizeof crowd->shortfall, "%s", reason);
}

static int connectAndGreet(const Target *target, Crowd *crowd) {
    int fd = connectWith(target->ipv6 ? "::1" : "127.0.0.1", target->port, 0);
    if (fd >= 0)
        sendText(fd, target->protocol->greeting); /* a failure shows when we read */
    else if (errno == EADDRNOTAVAIL)
        noteShortfall(crowd, "this machine ran out of ephemeral ports");
    else
        noteShortfall(crowd, formatText("connect to port %d: %s", target->port, strerror(errno)));
    return fd;
}

/* Returns NULL if the greeting was answered properly, and otherwise what happened. */
static const char *awaitAnswer(const Target *target, int fd, double deadline) {
    const char *expected = target->protocol->greetingReply;
    char answer[128];
    size_t size = receiveExactly(fd, answer, strlen(expected), deadline - nowSeconds());
    if (size == strlen(expected) && memcmp(answer, expected, size) == 0) return NULL;
    if (size == 0 && errno == ETIMEDOUT) return "the next one connected but got no answer";
    if (size == 0) return describeErrno(errno);
    size += receiveSome(fd, answer + size, sizeof answer - size, 0);
    return formatText("the next one was told %s", quoteBytes(answer, size));
}

static void gatherBatch(const Target *target, Crowd *crowd, int size) {
    int batch[BATCH], connected = 0;
    while (connected < size && (batch[connected] = connectAndGreet(target, crowd)) >= 0)
        connected++;

    /* Nobody leaves until all have been heard. That would let a full server take the next. */
    bool served[BATCH];
    double deadline = nowSeconds() + GREETING_PATIENCE;
    for (int i = 0; i < connected; i++) {
        const char *problem = awaitAnswer(target, batch[i], deadline);
        if (problem) noteShortfall(crowd, problem);
        served[i] = !problem;
    }
    for (int i = 0; i < connected; i++) {
        if (served[i])
            crowd->fds[crowd->count++] = batch[i];
        else
            resetConnection(batch[i]);
    }
}

Crowd gatherCrowd(const Target *target, int wanted) {
    Crowd crowd = {.fds = calloc(wanted + 1, sizeof *crowd.fds)};
    if (!crowd.fds) abort();
    while (crowd.count < wanted && !crowd.shortfall[0]) {
        int missing = wanted - crowd.count;
        gatherBatch(target, &crowd, missing < BATCH ? missing : BATCH);
    }
    return crowd;
}

int countClosed(const Crowd *crowd) {
    int closed = 0;
    for (int i = 0; i < crowd->count; i++) closed += waitForSocket(crowd->fds[i], POLLIN, 0);
    return closed;
}

/* An orderly close would hold each client's port in TIME_WAIT for a minute, and three runs of
 * 10,000 would use them all up. */
void dismissCrowd(Crowd *crowd) {
    for (int i = 0; i < crowd->count; i++) resetConnection(crowd->fds[i]);
    free(crowd->fds);
    *crowd = (Crowd){0};
}
