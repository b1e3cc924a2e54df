#include "sample.h"
#include "clients.h"
#include "history.h"
#include "output.h"
#include "processes.h"

#include <arpa/inet.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOST_SOCKETS 10
#define LEAST_PAUSE_MS 50
#define HURRIED_PAUSE_MS 20 /* for the server to act on what a client has just done */
/* A sample costs more with every socket. A pause this many times as long makes it 4% of a core. */
#define PAUSE_PER_COST 24
#define STATE_ENDING 4 /* FIN_WAIT1: closed, with the end not yet acknowledged */

static pid_t started;
static long long timer;
static bool isBlind, isHurried;

static bool isConnection(const serverView *server, const sampledSocket *s) {
    if (s->tcp.state != STATE_ESTABLISHED && s->tcp.state != STATE_PEER_ENDED) return false;
    if (s->holder) return s->holder == server->pid || listenerOn(server, s->tcp.port);
    return !s->tcp.inode && listenerOn(server, s->tcp.port);
}

/* Bytes that wait only for their acknowledgement have arrived, and are counted there. The kernel
 * counts the end of the stream as one more byte. */
static unsigned long unsentBy(const sampledSocket *s) {
    if (s->tcp.awaitsFirstAck || !s->tcp.unacknowledged) return 0;
    return s->tcp.unacknowledged - (s->tcp.state == STATE_ENDING);
}

/* In a crowd, the page's own clients are told of first, and then those whose bytes wait. */
static int rankOf(const sampledSocket *s) {
    return isOurClient(s->tcp.peerPort) ? 0 : s->tcp.unread || unsentBy(s) ? 1 : 2;
}

/* On Linux, epoll's events have the values of poll's. */
static void printSocket(FILE *line, const char *kind, const sampledSocket *s) {
    fprintf(line, "; %s port=%d", kind, s->tcp.port);
    if (s->holder) fprintf(line, " fd=%d", s->fd);
    if (s->watchedFor & POLLIN) fputs(" reading=1", line);
    if (s->watchedFor & POLLOUT) fputs(" writing=1", line);
    if (s->call) fprintf(line, " call=%s", s->call);
}

/* Bytes on their way wait at both ends: unsent at one, and unread at the other. */
static void printConnection(FILE *line, const sampledSocket *s) {
    const sampledSocket *client = otherEndOf(s);
    printSocket(line, "socket", s);
    fprintf(line, " peer=%d inbound=%lu outbound=%lu", s->tcp.peerPort,
            s->tcp.unread + (client ? unsentBy(client) : 0),
            unsentBy(s) + (client ? client->tcp.unread : 0));
    if (s->tcp.state == STATE_PEER_ENDED) fputs(" ended=1", line);
    printOurClient(line, s->tcp.peerPort);
}

static void printSample(FILE *line) {
    serverView server = viewServer(started);
    int total = 0, printed = 0;
    for (size_t i = 0; i < socketCount; i++) total += isConnection(&server, &sockets[i]);
    fprintf(line, "~ server pid=%d connections=%d", server.pid, total);
    for (int i = 0; i < server.groupCount; i++)
        fprintf(line, "; threads call=%s count=%d", server.threads[i].call,
                server.threads[i].count);
    for (int i = 0; i < server.listenerCount; i++) {
        printSocket(line, "listener", server.listeners[i]);
        fprintf(line, " queued=%lu", server.listeners[i]->tcp.unread);
    }
    for (int rank = 0; rank < 3; rank++)
        for (size_t i = 0; i < socketCount && printed < MOST_SOCKETS; i++) {
            if (!isConnection(&server, &sockets[i]) || rankOf(&sockets[i]) != rank) continue;
            printConnection(line, &sockets[i]);
            printed++;
        }
    fputc('\n', line);
}

/* A sample that says nothing new is kept only if the server has printed since the last. */
static void keepSample(char *text, size_t length) {
    static char *previous;
    static long long previousEnd;
    if (!previous || strcmp(text, previous) != 0 || historyEnd() != previousEnd)
        historyAppend(text, length);
    previousEnd = historyEnd();
    free(previous);
    previous = text;
}

static int takeSample(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    AE_NOTUSED(clientData);
    isHurried = false;
    clock_t before = clock();
    if (!readSockets()) {
        isBlind = true;
        announce("~ blind\n");
        return AE_NOMORE;
    }
    char *text;
    size_t length;
    FILE *line = open_memstream(&text, &length);
    if (!line) return LEAST_PAUSE_MS;
    printSample(line);
    if (fclose(line) == 0) keepSample(text, length);
    long long pauseMs = 1000LL * PAUSE_PER_COST * (clock() - before) / CLOCKS_PER_SEC;
    return pauseMs > LEAST_PAUSE_MS ? pauseMs : LEAST_PAUSE_MS;
}

bool startSampling(aeEventLoop *loop, pid_t server) {
    started = server;
    timer = aeCreateTimeEvent(loop, 0, takeSample, NULL, NULL);
    return timer != AE_ERR;
}

void sampleSoon(aeEventLoop *loop) {
    if (isBlind || isHurried) return;
    long long sooner = aeCreateTimeEvent(loop, HURRIED_PAUSE_MS, takeSample, NULL, NULL);
    if (sooner == AE_ERR) return;
    aeDeleteTimeEvent(loop, timer);
    timer = sooner;
    isHurried = true;
}

/* It looks afresh, since by now another program could have a port that the server has closed.
 * Without /proc, the server's own word has to do. */
socklen_t addressOfListener(int port, struct sockaddr_storage *address) {
    TcpSocket listener = {.address = "127.0.0.1"};
    if (!port || !(isBlind ? serviceOn(port) != NULL : findListener(started, port, &listener)))
        return 0;
    struct sockaddr_in6 *six = (struct sockaddr_in6 *)address;
    *six = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(port)};
    if (inet_pton(AF_INET6, listener.address, &six->sin6_addr) == 1) return sizeof *six;
    struct sockaddr_in *four = (struct sockaddr_in *)address;
    *four = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
    return inet_pton(AF_INET, listener.address, &four->sin_addr) == 1 ? sizeof *four : 0;
}
