/* A timer counts down into a pipe, and a file handler prints what comes out. */
#include "ae.h"

#include <stdio.h>
#include <unistd.h>

typedef struct Countdown {
    int fd, left;
} Countdown;

static int tick(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    Countdown *countdown = clientData;
    dprintf(countdown->fd, "%d\n", countdown->left);
    return --countdown->left > 0 ? 100 : AE_NOMORE;
}

static void closePipe(aeEventLoop *loop, void *clientData) {
    AE_NOTUSED(loop);
    close(((Countdown *)clientData)->fd);
}

static void print(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    char text[64];
    ssize_t length = read(fd, text, sizeof text);
    if (length > 0) {
        fwrite(text, 1, length, stdout);
        return;
    }
    puts("lift-off");
    aeDeleteFileEvent(loop, fd, mask);
    close(fd);
    aeStop(loop);
}

int main(void) {
    int ends[2];
    aeEventLoop *loop = aeCreateEventLoop(1024);
    if (!loop || pipe(ends) == -1) {
        perror("cannot start");
        return 1;
    }
    Countdown countdown = {ends[1], 3};
    if (aeCreateFileEvent(loop, ends[0], AE_READABLE, print, NULL) == AE_ERR ||
        aeCreateTimeEvent(loop, 0, tick, &countdown, closePipe) == AE_ERR) {
        perror("cannot create an event");
        return 1;
    }
    aeMain(loop);
    aeDeleteEventLoop(loop);
    return 0;
}
