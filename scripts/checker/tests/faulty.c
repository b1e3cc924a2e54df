/* A sound echo server, but for the one mistake that `--fault NAME` switches on. It is here to prove
 * that every check can fail. Do not learn from it. */
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { MAX_FDS = 10100, READ_SIZE = 4096, HIGH_WATER = 256 * 1024, TICK_MS = 50 };

typedef struct Client {
    bool open, ended, deaf, wasFull;
    char *output;
    size_t waiting;
    double lastActive;
} Client;

static Client clients[MAX_FDS];
static struct pollfd watched[MAX_FDS];
static int listener, topFd, clientCount, maxClients = 10000, timeout;
static const char *faultName = "", *address = "127.0.0.1", *portText = "0";
static bool quiet, trace;
static double acceptAgainAt;
static volatile sig_atomic_t stopping;
static void *volatile leaked;

static bool fault(const char *name) {
    return faultName[0] == name[0] && strcmp(faultName, name) == 0;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static _Noreturn void die(const char *what) {
    if (!fault("dies-silently")) perror(what);
    exit(!fault("dies-with-0"));
}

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
    if (!quiet) printf("client %d left: end of input (%d connected)\n", fd, clientCount);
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
    if (!fault("never-refreshes")) client->lastActive = now();
    if (trace) printf("read %s\n", fault("traces-raw") ? input : "some bytes");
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
    if (!fault("keeps-timer") || !clients[fd].lastActive) clients[fd].lastActive = now();
    clients[fd].open = true;
    clientCount++;
    if (fd > topFd) topFd = fd;
    if (!quiet) printf("client %d connected from %s:0 (%d connected)\n", fd, address, clientCount);
    pthread_t thread;
    if (fault("starts-threads")) pthread_create(&thread, NULL, sleepForever, NULL);
    if (fault("holds-buffer")) leak(1024);
    if (fault("overflows-set") && fd >= 1024) abort();
    if (fault("upsets-sanitizer")) fputs("==1==ERROR: AddressSanitizer: make-believe\n", stderr);
    if (fault("blocks-in-read")) readClient(fd);
}

static void acceptClients(void) {
    static const char refusal[] = "max number of clients reached\n";
    for (int fd; (fd = accept(listener, NULL, NULL)) >= 0;) {
        if (clientCount < maxClients && fd < (fault("has-few-slots") ? 300 : MAX_FDS)) {
            welcomeClient(fd);
            continue;
        }
        if (!fault("refuses-silently")) send(fd, refusal, strlen(refusal), 0);
        close(fd);
    }
    if (errno != EMFILE || fault("spins-on-accept")) return;
    if (fault("dies-on-accept")) die("accept");
    if (fault("sleeps-on-accept"))
        poll(NULL, 0, 100);
    else
        acceptAgainAt = now() + (fault("stops-accepting") ? 1e6 : 0.1);
}

static short interestOf(const Client *client) {
    bool hasRoom = client->waiting < HIGH_WATER || fault("hoards") || fault("spins-when-paused");
    bool reads = hasRoom && (!client->ended || fault("rereads-end")) && !client->deaf;
    bool writes =
        client->waiting || fault("always-writable") || (fault("stays-writable") && client->wasFull);
    return (reads ? POLLIN : 0) | (writes ? POLLOUT : 0);
}

static bool hasTimedOut(const Client *client) {
    if (fault("ignores-timeout") || (timeout == 0 && !fault("times-out-at-0"))) return false;
    return now() - client->lastActive > (fault("times-out-early") ? timeout / 10.0 : timeout);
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
    if (now() >= acceptAgainAt) watched[count++] = (struct pollfd){listener, POLLIN, 0};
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

static void setOption(const char *flag, const char *value) {
    if (strcmp(flag, "--bind") == 0)
        address = value;
    else if (strcmp(flag, "--maxclients") == 0)
        maxClients = atoi(value);
    else if (strcmp(flag, "--timeout") == 0)
        timeout = atoi(value);
    else
        die(flag);
}

static void parseFlags(char **argv) {
    errno = EINVAL;
    for (const char *flag; (flag = *++argv);) {
        if (strcmp(flag, "--quiet") == 0)
            quiet = !fault("is-loud");
        else if (strcmp(flag, "--trace") == 0)
            trace = true;
        else if (!*++argv || (fault("takes-only-port") && strcmp(flag, "--port") != 0))
            die(flag);
        else if (strcmp(flag, "--fault") == 0)
            faultName = *argv;
        else if (strcmp(flag, "--port") == 0)
            portText = *argv;
        else if (!fault("ignores-flags"))
            setOption(flag, *argv);
    }
}

static int listenOnPort(void) {
    char *end, service[16];
    long port = strtol(portText, &end, 10);
    if ((*end || port > 65535) && !fault("uses-atoi")) die(portText);
    snprintf(service, sizeof service, "%ld", port & 0xffff);
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST}, *found;
    if (getaddrinfo(fault("ignores-bind") ? "127.0.0.1" : address, service, &hints, &found))
        die(address);
    int reuse = !fault("no-reuseaddr");
    listener = socket(found->ai_family, SOCK_STREAM, 0);
    setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse);
    if (bind(listener, found->ai_addr, found->ai_addrlen) || listen(listener, 511)) die("bind");
    fcntl(listener, F_SETFL, O_NONBLOCK);
    getsockname(listener, found->ai_addr, &found->ai_addrlen);
    port = ntohs(((struct sockaddr_in *)found->ai_addr)->sin_port); /* IPv6 has it there too */
    freeaddrinfo(found);
    return (int)port;
}

static void raiseLimit(void) {
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max < MAX_FDS ? limit.rlim_max : MAX_FDS;
    if (!fault("keeps-limit")) setrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_cur < 100 && !fault("hides-limit")) puts("Few clients fit. Raise ulimit -n.");
}

static void onSignal(int number) {
    if (number == SIGCONT || fault("ignores-signals")) return;
    if (stopping && !fault("waits-for-loop")) _exit(1);
    stopping = true;
}

static void tidyInheritance(void) {
    for (int fd = 0; fd <= 2 && !fault("trusts-stdio"); fd++)
        if (fcntl(fd, F_GETFD) == -1) open("/dev/null", O_RDWR);
    sigset_t none;
    sigemptyset(&none);
    if (!fault("keeps-mask")) sigprocmask(SIG_SETMASK, &none, NULL);
}

int main(int argc, char **argv) {
    (void)argc;
    parseFlags(argv);
    if (!fault("buffers-stdout")) setvbuf(stdout, NULL, _IOLBF, 0);
    if (!fault("allows-sigpipe")) signal(SIGPIPE, SIG_IGN);
    if (!fault("allows-sigterm")) signal(SIGTERM, onSignal);
    signal(SIGINT, onSignal);
    signal(SIGCONT, onSignal); /* with a handler, poll() is interrupted as epoll_wait() is */
    tidyInheritance();
    raiseLimit();
    int port = listenOnPort();
    printf("Stage 05: faulty\nEcho on %s:%d. Try: nc %s %d\n", address, port, address, port);
    while (!stopping) turn();
    return 0;
}
