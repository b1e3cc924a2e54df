#include "clients.h"
#include "output.h"
#include "sample.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MOST_CLIENTS 8
#define FLOOD_LINE_SIZE 1024
#define FLOOD_SIZE (512 << 10)
#define MOST_BYTES (4 << 20) /* in one client's life */

typedef struct client {
    unsigned port; /* its own, or 0 while the name is free */
    int fd;
    const char *line;
    size_t lineQueued; /* how much of a line that it has begun */
    char *bytes;       /* all that it has been told to send */
    size_t length, sent, received;
    bool isDeaf, awaitsAnswer;
} client;

static client clients[MOST_CLIENTS];

static void hangUp(aeEventLoop *loop, client *c) {
    aeDeleteFileEvent(loop, c->fd, AE_READABLE | AE_WRITABLE);
    close(c->fd);
    free(c->bytes);
    *c = (client){0};
}

static void readAnswer(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    client *c = clientData;
    char bytes[16 * 1024];
    ssize_t length = read(fd, bytes, sizeof bytes);
    if (length > 0) {
        c->received += length;
        c->awaitsAnswer = false;
    } else if (length == 0 || errno != EAGAIN) {
        hangUp(loop, c);
    }
}

static void sendQueued(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(mask);
    client *c = clientData;
    ssize_t written = write(fd, c->bytes + c->sent, c->length - c->sent);
    if (written > 0) {
        c->sent += written;
        c->awaitsAnswer = true;
    }
    if (c->sent == c->length) aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    if (written == -1 && errno != EAGAIN) hangUp(loop, c);
}

static void queueLineUpTo(client *c, size_t end) {
    memcpy(c->bytes + c->length, c->line + c->lineQueued, end - c->lineQueued);
    c->length += end - c->lineQueued;
    c->lineQueued = end % strlen(c->line);
}

/* Redis answers these lines with as many bytes as an echo server does. */
static void queueFlood(client *c) {
    if (c->lineQueued) queueLineUpTo(c, strlen(c->line));
    for (int i = 0; i < FLOOD_SIZE / FLOOD_LINE_SIZE; i++, c->length += FLOOD_LINE_SIZE) {
        snprintf(c->bytes + c->length, FLOOD_LINE_SIZE, "ECHO %0*d", FLOOD_LINE_SIZE - 6, i);
        c->bytes[c->length + FLOOD_LINE_SIZE - 1] = '\n';
    }
}

/* With small segments and buffers, a small flood is enough to fill the connection. */
static int openNarrowSocket(int family) {
    int fd = socket(family, SOCK_STREAM, 0), on = 1, segment = 536, buffer = 4096;
    if (fd == -1) return -1;
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    setsockopt(fd, IPPROTO_TCP, TCP_MAXSEG, &segment, sizeof segment);
    setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer, sizeof buffer);
    return fd;
}

/* The names are used in turn, since a client that has hung up may still be in the scene. */
static const char *connectClient(aeEventLoop *loop, unsigned port) {
    static unsigned next;
    if (strlen(clientNames()) == MOST_CLIENTS) return "Eight clients are the most. Hang one up.";
    struct sockaddr_storage address;
    socklen_t size = addressOfListener((int)port, &address);
    if (!size) return "The server does not listen on that port.";
    while (clients[next % MOST_CLIENTS].port) next++;
    client *c = &clients[next++ % MOST_CLIENTS];
    if ((c->fd = openNarrowSocket(address.ss_family)) == -1) return "There is no socket to spare.";
    const char *service = serviceOn(port);
    c->line = service && !strcmp(service, "Redis") ? "INCR clicks\r\n" : "hello\n";
    c->bytes = malloc(MOST_BYTES);
    if (!c->bytes || fcntl(c->fd, F_SETFL, O_NONBLOCK) == -1 ||
        (connect(c->fd, (struct sockaddr *)&address, size) == -1 && errno != EINPROGRESS) ||
        getsockname(c->fd, (struct sockaddr *)&address, &size) == -1 ||
        aeCreateFileEvent(loop, c->fd, AE_READABLE, readAnswer, c) == AE_ERR) {
        hangUp(loop, c);
        return "The client could not connect.";
    }
    c->port = ntohs(((struct sockaddr_in *)&address)->sin_port); /* IPv6 has it there too */
    return NULL;
}

static const char *speak(aeEventLoop *loop, client *c, const char *verb) {
    bool floods = !strcmp(verb, "flood");
    size_t whole = strlen(c->line);
    if (c->length + whole + (floods ? FLOOD_SIZE : 0) > MOST_BYTES)
        return "One client may send 4 MiB. Connect another.";
    if (floods) {
        queueFlood(c);
        c->isDeaf = true;
        aeDeleteFileEvent(loop, c->fd, AE_READABLE);
    } else {
        queueLineUpTo(c, !strcmp(verb, "half") && !c->lineQueued ? whole / 2 : whole);
    }
    if (aeCreateFileEvent(loop, c->fd, AE_WRITABLE, sendQueued, c) == AE_ERR) hangUp(loop, c);
    return NULL;
}

const char *commandClient(aeEventLoop *loop, const char *order) {
    unsigned port;
    char verb[8], name;
    if (sscanf(order, "connect/%5u", &port) == 1) return connectClient(loop, port);
    if (sscanf(order, "%7[a-z]/%c", verb, &name) != 2 || !name || !strchr(clientNames(), name))
        return "That client is not connected.";
    client *c = &clients[name - 'A'];
    if (!strcmp(verb, "line") || !strcmp(verb, "half") || !strcmp(verb, "flood"))
        return speak(loop, c, verb);
    if (!strcmp(verb, "read")) {
        c->isDeaf = false;
        if (aeCreateFileEvent(loop, c->fd, AE_READABLE, readAnswer, c) == AE_ERR) hangUp(loop, c);
    } else if (!strcmp(verb, "close")) {
        hangUp(loop, c);
    } else {
        return "A client cannot do that.";
    }
    return NULL;
}

const char *clientNames(void) {
    static char names[MOST_CLIENTS + 1];
    char *end = names;
    for (int i = 0; i < MOST_CLIENTS; i++)
        if (clients[i].port) *end++ = 'A' + i;
    *end = '\0';
    return names;
}

static const client *clientAt(unsigned port) {
    for (int i = 0; i < MOST_CLIENTS; i++)
        if (port && clients[i].port == port) return &clients[i];
    return NULL;
}

bool isOurClient(unsigned port) {
    return clientAt(port) != NULL;
}

void printOurClient(FILE *line, unsigned port) {
    const client *c = clientAt(port);
    if (!c) return;
    fprintf(line, " name=%c sent=%zu received=%zu", (int)('A' + (c - clients)), c->sent,
            c->received);
    if (c->isDeaf) fputs(" deaf=1", line);
    if (c->awaitsAnswer) fputs(" awaits=1", line);
}
