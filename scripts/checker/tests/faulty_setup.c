#include "faulty_setup.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

Flags flags = {.maxClients = 10000, .fault = "", .dir = ".", .appendOnly = "no"};

bool fault(const char *name) {
    return flags.fault[0] == name[0] && strcmp(flags.fault, name) == 0;
}

void die(const char *what) {
    perror(what);
    exit(1);
}

static int parseNumber(const char *text) {
    char *end;
    long number = strtol(text, &end, 10);
    if (*end || number > 65535) die(text);
    return (int)number;
}

static bool setFlag(const char *name, const char *value) {
    if (strcmp(name, "--port") == 0) return flags.port = parseNumber(value), true;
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

void setUp(char **argv) {
    errno = EINVAL;
    for (argv++; *argv; argv += 2)
        if (!argv[1] || !setFlag(argv[0], argv[1])) die(argv[0]);
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    limit.rlim_cur = limit.rlim_max < MAX_FDS ? limit.rlim_max : MAX_FDS;
    setrlimit(RLIMIT_NOFILE, &limit);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
}

int listenOn(int port) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (bind(fd, (struct sockaddr *)&address, sizeof address) || listen(fd, 511)) die("bind");
    return fd;
}

void sayFull(int fd) {
    send(fd, "full\n", 5, 0);
}
