#include "harness.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/socket.h>

aeEventLoop *loop;

int turn(void) {
    return aeProcessEvents(loop, AE_ALL_EVENTS);
}

int turnWithoutWaiting(void) {
    return aeProcessEvents(loop, AE_ALL_EVENTS | AE_DONT_WAIT);
}

Pair quietPair(void) {
    int fds[2];
    expectEqual(socketpair(AF_UNIX, SOCK_STREAM, 0, fds), 0);
    for (int i = 0; i < 2; i++) fcntl(fds[i], F_SETFL, O_NONBLOCK);
    return (Pair){fds[0], fds[1]};
}

int readySocket(void) {
    Pair pair = quietPair();
    sendByte(pair.peer);
    return pair.ours;
}

void sendByte(int fd) {
    expectEqual(write(fd, "x", 1), 1);
}

void fillUp(int fd) {
    static const char block[4096];
    fcntl(fd, F_SETFL, O_NONBLOCK);
    while (write(fd, block, sizeof block) > 0) continue;
}

int copyTo(int fd, int number) {
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_cur <= (rlim_t)number) limit.rlim_cur = number + 1;
    if (setrlimit(RLIMIT_NOFILE, &limit) == -1) skipTest("`ulimit -Hn` is too low");
    expectEqual(dup2(fd, number), number);
    return number;
}

void watch(int fd, int mask, aeFileProc *proc) {
    errno = 0;
    if (aeCreateFileEvent(loop, fd, mask, proc, NULL) == AE_OK) return;
    failAt(NULL, "expected aeCreateFileEvent to return AE_OK, but it failed with errno %s%s",
           errnoName(errno),
           errno == EEXIST   ? "\nepoll has this descriptor already: change it with EPOLL_CTL_MOD"
           : errno == ENOENT ? "\nepoll does not have this descriptor: add it with EPOLL_CTL_ADD"
                             : "");
}

void onRead(aeEventLoop *loop, int fd, void *clientData, int mask) {
    expectTrue(mask & AE_READABLE);
    noteCall("read");
}

void onWrite(aeEventLoop *loop, int fd, void *clientData, int mask) {
    expectTrue(mask & AE_WRITABLE);
    noteCall("write");
}

void onReadStop(aeEventLoop *loop, int fd, void *clientData, int mask) {
    noteCall("read");
    aeStop(loop);
}

#ifdef AE_TIME_EVENTS
void passMs(long long ms) {
    spy.nowNs += ms * AE_NS_PER_MS;
}

int runOnce(aeEventLoop *loop, long long id, void *name) {
    noteCall(name);
    return AE_NOMORE;
}

int runEvery10Ms(aeEventLoop *loop, long long id, void *name) {
    noteCall(name);
    return 10;
}

int runEveryTurn(aeEventLoop *loop, long long id, void *name) {
    noteCall(name);
    return 0;
}

void onFinalize(aeEventLoop *loop, void *name) {
    char text[32];
    snprintf(text, sizeof text, "~%s", (const char *)name);
    noteCall(text);
}

static long long createTimer(long long ms, aeTimeProc *proc, const char *name,
                             aeEventFinalizerProc *finalizer) {
    long long id = aeCreateTimeEvent(loop, ms, proc, (void *)name, finalizer);
    expectTrue(id >= 0);
    return id;
}

long long arm(long long ms, aeTimeProc *proc, const char *name) {
    return createTimer(ms, proc, name, NULL);
}

long long armWithFinalizer(long long ms, aeTimeProc *proc, const char *name) {
    return createTimer(ms, proc, name, onFinalize);
}
#endif
