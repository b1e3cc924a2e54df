/* Chapter 6 in small: handlers only read and queue, beforesleep writes, and a write handler is
 * installed only for a socket that is full. */
#include "browsers.h"
#include "history.h"
#include "http.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define PATIENCE_MS 5000

typedef struct browser {
    int fd;
    long long timer;
    char request[4 * ROOM_FOR_ANSWER];
    size_t requestLength;
    response unsent;    /* its bytes are NULL until the request is whole */
    long long position; /* in the history */
} browser;

static browser *browsers[SET_SIZE]; /* by descriptor */
static int ownPort;

static void dropBrowser(aeEventLoop *loop, browser *b) {
    aeDeleteTimeEvent(loop, b->timer);
    aeDeleteFileEvent(loop, b->fd, AE_READABLE | AE_WRITABLE);
    close(b->fd);
    browsers[b->fd] = NULL;
    free(b);
}

/* Only one that follows the trace may keep its place for ever. */
static int dropIfSlow(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(id);
    browser *b = clientData;
    if (!b->unsent.traceFollows) dropBrowser(loop, b);
    return AE_NOMORE;
}

static void readRequest(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    browser *b = clientData;
    size_t room = sizeof b->request - 1 - b->requestLength;
    char ignored[256]; /* once there is an answer, `request` holds that */
    ssize_t length = b->unsent.bytes ? read(fd, ignored, sizeof ignored)
                                     : read(fd, b->request + b->requestLength, room);
    if (length == -1 && errno == EAGAIN) return;
    if (length <= 0) {
        dropBrowser(loop, b);
        return;
    }
    if (b->unsent.bytes) return;
    b->requestLength += length;
    if (!strstr(b->request, "\r\n\r\n")) return;
    b->unsent = answer(loop, b->request, ownPort);
    b->position = historyStart();
    /* A follower is still read, since that is how we learn that it has gone. */
    if (!b->unsent.traceFollows) aeDeleteFileEvent(loop, fd, AE_READABLE);
}

/* Writing is left to beforesleep, which comes next. */
static void noteRoom(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    aeDeleteFileEvent(loop, fd, mask);
}

/* Returns whether the connection has more to do. */
static bool feed(aeEventLoop *loop, browser *b) {
    for (;;) {
        size_t length = b->unsent.length;
        const char *bytes = b->unsent.bytes;
        if (length == 0 && !b->unsent.traceFollows) return false;
        if (length == 0) bytes = historyAt(b->position, &length);
        if (!bytes) return false; /* left behind. The page will connect again, and start afresh */
        if (length == 0 || aeGetFileEvents(loop, b->fd) & AE_WRITABLE) return true;

        ssize_t written = write(b->fd, bytes, length);
        if (written == -1)
            return errno == EAGAIN &&
                   aeCreateFileEvent(loop, b->fd, AE_WRITABLE, noteRoom, b) == AE_OK;
        if (b->unsent.length == 0) {
            b->position += written;
        } else {
            b->unsent.bytes += written;
            b->unsent.length -= written;
        }
    }
}

void feedBrowsers(aeEventLoop *loop) {
    for (int fd = 0; fd < SET_SIZE; fd++) {
        browser *b = browsers[fd];
        if (b && b->unsent.bytes && !feed(loop, b)) dropBrowser(loop, b);
    }
}

static void acceptBrowser(aeEventLoop *loop, int listener, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    int fd = accept(listener, NULL, NULL);
    if (fd == -1) return;
    browser *b = calloc(1, sizeof *b);
    if (!b || fcntl(fd, F_SETFL, O_NONBLOCK) == -1 ||
        aeCreateFileEvent(loop, fd, AE_READABLE, readRequest, b) == AE_ERR) {
        free(b);
        close(fd);
        return;
    }
    browsers[fd] = b;
    b->fd = fd;
    b->timer = aeCreateTimeEvent(loop, PATIENCE_MS, dropIfSlow, b, NULL);
    if (b->timer == AE_ERR) dropBrowser(loop, b);
}

int listenForBrowsers(aeEventLoop *loop, int port) {
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;
    if (fd == -1) return -1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (bind(fd, (struct sockaddr *)&address, size) == -1 || listen(fd, SOMAXCONN) == -1 ||
        getsockname(fd, (struct sockaddr *)&address, &size) == -1 ||
        fcntl(fd, F_SETFL, O_NONBLOCK) == -1 ||
        aeCreateFileEvent(loop, fd, AE_READABLE, acceptBrowser, NULL) == AE_ERR) {
        close(fd);
        return -1;
    }
    return ownPort = ntohs(address.sin_port);
}
