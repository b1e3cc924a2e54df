/* Usage: floor PORT. The least that a Redis server on epoll must do: read, and answer each request.
 * It parses nothing and stores nothing. It is fit only for redis-benchmark, in whose SETs and GETs
 * a '*' is always the start of a request, and which always reads its replies. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

enum { READ_SIZE = 16384, REPLY_SIZE = 5, MAX_EVENTS = 1024 };

static char replies[READ_SIZE][REPLY_SIZE];

static int check(int result, const char *call) {
    if (result >= 0) return result;
    perror(call);
    exit(1);
}

static void watch(int epollFd, int fd) {
    int on = 1;
    check(setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on), "setsockopt");
    struct epoll_event event = {.events = EPOLLIN, .data.fd = fd};
    check(epoll_ctl(epollFd, EPOLL_CTL_ADD, fd, &event), "epoll_ctl");
}

static void answer(int fd) {
    char bytes[READ_SIZE];
    ssize_t length = read(fd, bytes, sizeof bytes);
    size_t requests = 0;
    for (char *at = bytes; length > 0 && (at = memchr(at, '*', bytes + length - at)); at++)
        requests++;
    if (length <= 0 || send(fd, replies, requests * REPLY_SIZE, MSG_NOSIGNAL) < 0) close(fd);
}

int main(int argc, char **argv) {
    for (int i = 0; i < READ_SIZE; i++) memcpy(replies[i], "+OK\r\n", REPLY_SIZE);
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons(argc == 2 ? atoi(argv[1]) : 0),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int listener = check(socket(AF_INET, SOCK_STREAM, 0), "socket");
    check(bind(listener, (struct sockaddr *)&address, sizeof address), "bind");
    check(listen(listener, SOMAXCONN), "listen");
    int epollFd = check(epoll_create1(0), "epoll_create1");
    watch(epollFd, listener);
    for (;;) {
        struct epoll_event events[MAX_EVENTS];
        int ready = epoll_wait(epollFd, events, MAX_EVENTS, -1);
        for (int i = 0; i < ready; i++) {
            if (events[i].data.fd == listener)
                watch(epollFd, check(accept(listener, NULL, NULL), "accept"));
            else
                answer(events[i].data.fd);
        }
    }
}
