#include "faulty_setup.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

Flags flags = {
    .maxClients = 10000, .fault = "", .bind = "127.0.0.1", .dir = ".", .appendOnly = "no"};

bool fault(const char *name) {
    return flags.fault[0] == name[0] && strcmp(flags.fault, name) == 0;
}

void die(const char *what) {
    if (!fault("dies-silently")) perror(what);
    exit(!fault("dies-with-0"));
}

static int parseNumber(const char *text) {
    char *end;
    long number = strtol(text, &end, 10);
    if ((*end || number > 65535) && !fault("uses-atoi")) die(text);
    return number & 0xffff;
}

static bool setFlag(const char *name, const char *value) {
    if (strcmp(name, "--port") == 0) return flags.port = parseNumber(value), true;
    if (fault("takes-only-port") || fault("ignores-flags")) return fault("ignores-flags");
    if (strcmp(name, "--bind") == 0) return flags.bind = value, true;
    if (strcmp(name, "--redis-port") == 0) return flags.redisPort = parseNumber(value), true;
    if (strcmp(name, "--maxclients") == 0) return flags.maxClients = parseNumber(value), true;
    if (strcmp(name, "--timeout") == 0) return flags.timeout = parseNumber(value), true;
    if (strcmp(name, "--fault") == 0) return flags.fault = value, true;
    if (strcmp(name, "--dir") == 0) return flags.dir = value, true;
    if (strcmp(name, "--appendonly") == 0) return flags.appendOnly = value, true;
    return strcmp(name, "--appendfsync") == 0; /* no check can cut the power */
}

static void stop(int signalNumber) {
    (void)signalNumber;
    _exit(0);
}

static void readFlags(char **argv) {
    errno = EINVAL;
    for (const char *name; (name = *++argv);) {
        if (strcmp(name, "--quiet") == 0)
            flags.quiet = !fault("is-loud");
        else if (strcmp(name, "--trace") == 0)
            flags.trace = true;
        else if (!*++argv || !setFlag(name, *argv))
            die(name);
    }
}

void setUp(char **argv) {
    readFlags(argv);
    for (int fd = 0; fd <= 2 && !fault("trusts-stdio"); fd++)
        if (fcntl(fd, F_GETFD) == -1) open("/dev/null", O_RDWR);
    if (!fault("buffers-stdout")) setvbuf(stdout, NULL, _IOLBF, 0);
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max < MAX_FDS ? limit.rlim_max : MAX_FDS;
    if (!fault("keeps-limit")) setrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_cur < 100 && !fault("hides-limit")) puts("Few clients fit. Raise ulimit -n.");
    sigset_t none;
    sigemptyset(&none);
    if (!fault("keeps-mask")) sigprocmask(SIG_SETMASK, &none, NULL);
    if (!fault("allows-sigpipe")) signal(SIGPIPE, SIG_IGN);
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
}

int listenOn(int *port) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST}, *found;
    if (getaddrinfo(fault("ignores-bind") ? "127.0.0.1" : flags.bind, "0", &hints, &found))
        die(flags.bind);
    struct sockaddr_in *address = (void *)found->ai_addr; /* IPv6 has its port in the same place */
    address->sin_port = htons(*port);
    int fd = socket(found->ai_family, SOCK_STREAM, 0), reuse = !fault("no-reuseaddr");
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse);
    if (bind(fd, found->ai_addr, found->ai_addrlen) || listen(fd, 511)) die("bind");
    getsockname(fd, found->ai_addr, &found->ai_addrlen);
    *port = ntohs(address->sin_port);
    freeaddrinfo(found);
    return fd;
}

void sayFull(int fd) {
    static const char refusal[] = "max number of clients reached\n";
    send(fd, refusal, strlen(refusal), 0);
}
