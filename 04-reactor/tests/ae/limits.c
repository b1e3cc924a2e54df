/* The edges of the set, and more ready descriptors than one poll returns. */
#include "harness.h"

#include <string.h>
#include <sys/resource.h>
#include <sys/select.h>

static void replaceLoop(int setSize) {
    aeDeleteEventLoop(loop);
    loop = aeCreateEventLoop(setSize);
    expectTrue(loop != NULL);
}

static void expectOutOfRange(int fd) {
    errno = 0;
    expectEqual(aeCreateFileEvent(loop, fd, AE_READABLE, onRead, NULL), AE_ERR);
    expectEqual(errno, ERANGE);
}

static void expectRefused(int fd) {
    expectOutOfRange(fd);
    aeDeleteFileEvent(loop, fd, AE_READABLE);
    expectEqual(turnWithoutWaiting(), 0);
}

TEST(outsideSetIsRefused, "a descriptor is used as an index without checking both ends") {
    expectRefused(copyTo(readySocket(), SET_SIZE));
    expectRefused(-1);
    expectRefused(INT_MAX);
}

TEST(createChecksTheRange, "the set is from 0 to its size less 1, and all else gives ERANGE") {
    watch(readySocket(), AE_READABLE, onRead);
    watch(copyTo(readySocket(), SET_SIZE - 1), AE_READABLE, onRead);
    expectOutOfRange(-1);
    expectOutOfRange(copyTo(readySocket(), SET_SIZE));
}

TEST(lastOfSetWorks, "the set is one too small") {
    watch(copyTo(readySocket(), SET_SIZE - 1), AE_READABLE, onRead);
    turn();
    expectCalls("read");
}

TEST(emptySetIsRefused, "aeCreateEventLoop does not check its size") {
    expectTrue(aeCreateEventLoop(0) == NULL);
    errno = 0;
    expectTrue(aeCreateEventLoop(-1) == NULL);
    expectEqual(errno, EINVAL);
}

/* Only some backends need a descriptor, so a loop that works is as good an answer as NULL. */
TEST(noDescriptorLeft, "aeCreateEventLoop mishandles a backend that cannot be created") {
    struct rlimit usual;
    expectEqual(getrlimit(RLIMIT_NOFILE, &usual), 0);
    expectEqual(setrlimit(RLIMIT_NOFILE, &(struct rlimit){1, usual.rlim_max}), 0);
    aeDeleteEventLoop(loop);
    errno = 0;
    loop = aeCreateEventLoop(SET_SIZE);
    int error = errno;
    expectEqual(setrlimit(RLIMIT_NOFILE, &usual), 0);
    if (loop)
        expectEqual(turnWithoutWaiting(), 0);
    else
        expectTrue(error != 0);
}

static bool usesSelect(void) {
    return strcmp(aeGetApiName(), "select") == 0;
}

TEST(onlySelectEndsAtFdSetSize, "select must refuse what its bitmap cannot hold; no other may") {
    replaceLoop(FD_SETSIZE + 1);
    int fd = copyTo(readySocket(), FD_SETSIZE);
    if (usesSelect()) {
        expectRefused(fd);
        return;
    }
    watch(fd, AE_READABLE, onRead);
    turn();
    expectCalls("read");
}

#define CROWD 1100
#define FIRST_IN_CROWD 100

static void markServed(aeEventLoop *loop, int fd, void *served, int mask) {
    *(bool *)served = true;
}

TEST(nobodyStarves, "each poll returns the same first batch of those that are ready") {
    static bool served[CROWD];
    int count = usesSelect() ? FD_SETSIZE - FIRST_IN_CROWD : CROWD, fd = readySocket();
    replaceLoop(FIRST_IN_CROWD + count);
    for (int i = count - 1; i >= 0; i--) copyTo(fd, FIRST_IN_CROWD + i);
    for (int i = 0; i < count; i++)
        aeCreateFileEvent(loop, FIRST_IN_CROWD + i, AE_READABLE, markServed, &served[i]);
    for (int i = 0; i < 10; i++) turn();

    int starved = 0;
    for (int i = 0; i < count; i++) starved += !served[i];
    expectEqual(starved, 0);
}
