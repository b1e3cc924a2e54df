/* An echo server of one poll loop, which is here to prove that every check can fail. */
#include "faulty_setup.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { HIGH_WATER = 256 * 1024, TICK_MS = 50 };

typedef struct Client {
    bool open, ended, deaf, wasFull;
    char *output;
    size_t waiting;
    double lastActive;
} Client;

static Client clients[MAX_FDS];
static struct pollfd watched[MAX_FDS];
static int listener, topFd, clientCount;
static double acceptAgainAt;
static volatile sig_atomic_t stopping, mayInsist;
static void *volatile leaked;

static void leak(size_t size) {
    leaked = malloc(size);
    if (leaked) memset(leaked, 1, size);
}

static void dropClient(int fd) {
    Client *client = &clients[fd];
    if (!fault("leaks-descriptor") || client->ended) close(fd);
    if (fault("serves-once")) exit(0);
    if (fault("leaks-memory")) leak(64);
    if (!fault("keeps-output")) {
        free(client->output);
        *client = (Client){.lastActive = client->lastActive};
    }
    client->open = client->ended = false;
    clientCount -= !fault("never-counts-down");
    if (!flags.quiet) printf("client %d left: end of input (%d connected)\n", fd, clientCount);
}

static void writeClient(int fd) {
    Client *client = &clients[fd];
    ssize_t count = client->waiting ? write(fd, client->output, client->waiting) : 0;
    if (count < 0 && errno != EAGAIN && errno != EINTR) {
        if (!fault("ignores-write-error")) dropClient(fd);
        return;
    }
    if (count > 0) memmove(client->output, client->output + count, client->waiting -= count);
    if (client->waiting) client->wasFull = true;
    if (fault("drops-unwritten") || client->waiting == 0) {
        free(client->output);
        client->output = NULL;
        client->waiting = 0;
        if (client->ended && !fault("never-closes")) dropClient(fd);
    }
}

static void queueOutput(int fd, const char *bytes, size_t count) {
    Client *client = &clients[fd];
    client->output = realloc(client->output, client->waiting + count + 1);
    if (!client->output) die("realloc");
    memcpy(client->output + client->waiting, bytes, count);
    client->waiting += count;
    if (fault("shares-buffer") && clients[fd - 1].waiting >= count)
        memcpy(clients[fd - 1].output, bytes, count);
}

static void readClient(int fd) {
    Client *client = &clients[fd];
    char input[READ_SIZE + 1] = "";
    ssize_t count = read(fd, input, READ_SIZE);
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) return;
    if (count < 0 && fault("dies-on-reset")) die("read");
    if (count < 0 || (count == 0 && fault("closes-early"))) {
        dropClient(fd);
        return;
    }
    client->ended = count == 0;
    client->deaf = fault("one-read-per-edge") && count == READ_SIZE;
    if (count > 0 && !fault("never-refreshes")) client->lastActive = nowSeconds();
    if (flags.trace) printf("read %s\n", fault("traces-raw") ? input : "some bytes");
    if (fault("shouts")) input[0] &= ~0x20;
    if (fault("uses-strlen")) count = (ssize_t)strlen(input);
    if (fault("wants-newline") && !strchr(input, '\n')) count = 0;
    queueOutput(fd, input, count);
    writeClient(fd);
}

static void *sleepForever(void *unused) {
    while (pause()) continue;
    return unused;
}

static void welcomeClient(int fd) {
    fcntl(fd, F_SETFL, fault("blocks") || fault("blocks-in-read") ? 0 : O_NONBLOCK);
    if (!fault("keeps-timer") || !clients[fd].lastActive) clients[fd].lastActive = nowSeconds();
    clients[fd].open = true;
    clientCount++;
    if (fd > topFd) topFd = fd;
    if (!flags.quiet)
        printf("client %d connected from %s:0 (%d connected)\n", fd, flags.bind, clientCount);
    pthread_t thread;
    if (fault("starts-threads")) pthread_create(&thread, NULL, sleepForever, NULL);
    if (fault("holds-buffer")) leak(1024);
    if (fault("overflows-set") && fd >= 1024) abort();
    if (fault("upsets-sanitizer")) fputs("==1==ERROR: AddressSanitizer: make-believe\n", stderr);
    if (fault("blocks-in-read")) readClient(fd);
}

static void acceptClients(void) {
    for (int fd; (fd = accept(listener, NULL, NULL)) >= 0;) {
        if (clientCount < flags.maxClients && fd < (fault("has-few-slots") ? 300 : MAX_FDS)) {
            welcomeClient(fd);
            continue;
        }
        if (!fault("refuses-silently")) sayFull(fd);
        close(fd);
    }
    if (errno != EMFILE || fault("spins-on-accept")) return;
    if (fault("dies-on-accept")) die("accept");
    if (fault("sleeps-on-accept"))
        poll(NULL, 0, 100);
    else
        acceptAgainAt = nowSeconds() + (fault("stops-accepting") ? 1e6 : 0.1);
}

static short interestOf(const Client *client) {
    bool hasRoom = client->waiting < HIGH_WATER || fault("hoards") || fault("spins-when-paused");
    bool reads = hasRoom && (!client->ended || fault("rereads-end")) && !client->deaf;
    bool writes =
        client->waiting || fault("always-writable") || (fault("stays-writable") && client->wasFull);
    return (reads ? POLLIN : 0) | (writes ? POLLOUT : 0);
}

static bool hasTimedOut(const Client *client) {
    if (fault("ignores-timeout") || (flags.timeout == 0 && !fault("times-out-at-0"))) return false;
    return nowSeconds() - client->lastActive >
           (fault("times-out-early") ? flags.timeout / 10.0 : flags.timeout);
}

/* It waits a little for more, so that the outcome does not hang on who gets the CPU. */
static void serveGreedily(int fd) {
    struct pollfd one = {.fd = fd};
    while (clients[fd].open && (one.events = interestOf(&clients[fd]), poll(&one, 1, 300) > 0))
        (one.revents & POLLIN ? readClient : writeClient)(fd);
}

static void serveClient(int fd, short events) {
    Client *client = &clients[fd];
    if (events & (POLLOUT | POLLERR | POLLHUP) && client->waiting) writeClient(fd);
    bool mayRead = client->waiting < HIGH_WATER || fault("hoards");
    if (client->open && mayRead && events & (POLLIN | POLLERR | POLLHUP)) readClient(fd);
    if (fault("is-greedy") && events) serveGreedily(fd);
    if (client->open && hasTimedOut(client)) dropClient(fd);
}

static void turn(void) {
    int count = 0;
    if (nowSeconds() >= acceptAgainAt) watched[count++] = (struct pollfd){listener, POLLIN, 0};
    for (int fd = 0; fd <= topFd; fd++)
        if (clients[fd].open) watched[count++] = (struct pollfd){fd, interestOf(&clients[fd]), 0};
    if (poll(watched, count, fault("naps") ? 1 : TICK_MS) < 0 && fault("dies-on-eintr"))
        die("poll");
    for (int i = 0; i < count; i++) {
        if (watched[i].fd != listener)
            serveClient(watched[i].fd, watched[i].revents);
        else if (watched[i].revents)
            acceptClients();
    }
}

static void onSignal(int number) {
    if (number == SIGCONT) return;
    if (stopping && mayInsist) _exit(1);
    stopping = true;
}

int main(int argc, char **argv) {
    (void)argc;
    setUp(argv);
    signal(SIGTERM, fault("allows-sigterm") ? SIG_DFL : onSignal);
    signal(SIGINT, fault("ignores-signals") ? SIG_IGN : onSignal);
    mayInsist = !fault("waits-for-loop");
    signal(SIGCONT, onSignal); /* with a handler, poll() is interrupted as epoll_wait() is */
    fcntl(listener = listenOn(&flags.port), F_SETFL, O_NONBLOCK);
    printf("Stage 05: faulty\nEcho on %s:%d. Try: nc %s %d\n", flags.bind, flags.port, flags.bind,
           flags.port);
    while (!stopping) turn();
    return 0;
}
