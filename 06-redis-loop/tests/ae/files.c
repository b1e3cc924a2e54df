/* Which handler runs for a descriptor, with what, and in what order. */
#include "harness.h"

TEST(readableOnlyWithInput, "a read handler does not run just when there is input") {
    Pair pair = quietPair();
    watch(pair.ours, AE_READABLE, onRead);
    expectEqual(turnWithoutWaiting(), 0);
    sendByte(pair.peer);
    expectEqual(turn(), 1);
    expectCalls("read");
}

TEST(writableOnlyWithRoom, "the backend watches for, or reports, the wrong direction") {
    Pair pair = quietPair();
    watch(pair.ours, AE_WRITABLE, onWrite);
    turn();
    expectCalls("write");
    fillUp(pair.ours);
    expectEqual(turnWithoutWaiting(), 0);
}

TEST(levelTriggered, "the backend is edge-triggered, or lets the kernel overwrite its set") {
    watch(readySocket(), AE_READABLE, onRead);
    for (int i = 0; i < 3; i++) turnWithoutWaiting();
    expectCalls("read read read");
}

static void checkArguments(aeEventLoop *given, int fd, void *clientData, int mask) {
    expectTrue(given == loop);
    expectTrue(clientData != NULL);
    expectEqual(fd, *(int *)clientData);
    noteCall("handler");
}

TEST(handlerGetsLatestClientData, "aeCreateFileEvent does not replace clientData") {
    int fd = readySocket();
    watch(fd, AE_READABLE, checkArguments);
    aeCreateFileEvent(loop, fd, AE_WRITABLE, onWrite, &fd);
    turn();
    expectCalls("handler write");
}

TEST(registeringAgainReplacesHandler, "the backend is asked to add what it already has") {
    int fd = readySocket();
    watch(fd, AE_READABLE, onWrite);
    watch(fd, AE_READABLE, onRead);
    turn();
    expectCalls("read");
}

TEST(readBeforeWrite, "if one is missing, a second mask replaces the first or never reaches the "
                      "kernel (EPOLL_CTL_MOD), or the turn stops after one handler; if not, they "
                      "run in the wrong order") {
    int fd = readySocket();
    watch(fd, AE_WRITABLE, onWrite);
    watch(fd, AE_READABLE, onRead);
    turn();
    expectCalls("read write");
}

static void onBoth(aeEventLoop *loop, int fd, void *clientData, int mask) {
    expectEqual(mask, READ_WRITE);
    noteCall("both");
}

TEST(oneFunctionRunsOnce, "the two directions are not merged when they share a handler") {
    watch(readySocket(), READ_WRITE, onBoth);
    turn();
    expectCalls("both");
}

TEST(countsDescriptors, "a turn counts handlers or kernel events, and not descriptors") {
    for (int i = 0; i < 3; i++) {
        int fd = readySocket();
        watch(fd, AE_READABLE, onRead);
        watch(fd, AE_WRITABLE, onWrite);
    }
    watch(quietPair().ours, AE_READABLE, onRead);
    expectEqual(turn(), 3);
}
