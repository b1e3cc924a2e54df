/* Asking about the set, and resizing it. */
#include "harness.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

TEST(gettersFollowChanges, "a getter returns what a deleted event left behind") {
    int fd = readySocket();
    aeCreateFileEvent(loop, fd, READ_WRITE, onRead, &fd);
    expectEqual(aeGetFileEvents(loop, fd), READ_WRITE);
    aeDeleteFileEvent(loop, fd, AE_READABLE);
    expectEqual(aeGetFileEvents(loop, fd), AE_WRITABLE);
    expectTrue(aeGetFileClientData(loop, fd) == &fd);
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    expectEqual(aeGetFileEvents(loop, fd), AE_NONE);
    expectTrue(aeGetFileClientData(loop, fd) == NULL);
}

TEST(gettersOutsideSet, "a descriptor is used as an index without checking both ends") {
    const int outside[] = {INT_MIN, -1, SET_SIZE, INT_MAX};
    for (int i = 0; i < 4; i++) {
        expectEqual(aeGetFileEvents(loop, outside[i]), AE_NONE);
        expectTrue(aeGetFileClientData(loop, outside[i]) == NULL);
    }
}

TEST(refusalLeavesNoTrace, "the mask is changed before the backend has agreed") {
    aeResizeSetSize(loop, 5001);
    int closed = 5000; /* epoll and kqueue refuse it as closed, select as too high */
    int result = aeCreateFileEvent(loop, closed, AE_READABLE, onRead, NULL);
    expectEqual(aeGetFileEvents(loop, closed), result == AE_OK ? AE_READABLE : AE_NONE);
}

TEST(emptyIsNotWaitedOn, "a turn for files alone sleeps although none is watched") {
    int fd = readySocket();
    watch(fd, AE_READABLE, onRead);
    watch(fd, AE_WRITABLE | AE_BARRIER, onWrite);
    aeDeleteFileEvent(loop, fd, READ_WRITE);
    aeDeleteFileEvent(loop, fd, READ_WRITE);
    expectEqual(aeProcessEvents(loop, AE_FILE_EVENTS), 0);
}

TEST(halfDeletedIsWaitedOn, "a descriptor that keeps one direction no longer counts as watched") {
    int fd = readySocket();
    watch(fd, READ_WRITE, onRead);
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    expectEqual(aeProcessEvents(loop, AE_FILE_EVENTS), 1);
    expectEqual(spy.timeoutMs, -1);
}

/* Memory fresh from the kernel is zero, which would hide a missing memset. */
static void dirtyFreeMemory(void) {
    size_t size = 100000;
    free(memset(malloc(size), 0xff, size));
}

static void countAndDelete(aeEventLoop *loop, int fd, void *count, int mask) {
    ++*(int *)count;
    aeDeleteFileEvent(loop, fd, AE_READABLE);
}

TEST(growMakesRoomForPoll, "the array that the poll fills still has its old size") {
    int ready = readySocket(), count = 0;
    expectEqual(aeResizeSetSize(loop, 1000), AE_OK);
    for (int fd = SET_SIZE; fd < 1000; fd++)
        aeCreateFileEvent(loop, copyTo(ready, fd), AE_READABLE, countAndDelete, &count);
    while (turnWithoutWaiting() > 0) continue;
    expectEqual(count, 1000 - SET_SIZE);
}

TEST(growKeepsOldAndClearsNew, "the new slots are not cleared, or the old ones are") {
    watch(readySocket(), AE_READABLE, onRead);
    dirtyFreeMemory();
    expectEqual(aeResizeSetSize(loop, 1000), AE_OK);
    expectEqual(aeGetSetSize(loop), 1000);
    for (int fd = SET_SIZE; fd < 1000; fd++) expectEqual(aeGetFileEvents(loop, fd), AE_NONE);
    watch(copyTo(readySocket(), 999), AE_READABLE, onRead);
    turn();
    expectCalls("read read");
}

TEST(shrinkPastOneInUseFails, "the check for descriptors in use is missing or off by one") {
    watch(copyTo(readySocket(), 100), AE_READABLE, onRead);
    expectEqual(aeResizeSetSize(loop, 100), AE_ERR);
    expectEqual(errno, ERANGE);
    expectEqual(aeResizeSetSize(loop, -1), AE_ERR);
    expectEqual(aeGetSetSize(loop), SET_SIZE);
    turn();
    expectCalls("read");
    expectEqual(aeResizeSetSize(loop, 101), AE_OK);
}

TEST(shrinkMovesTheLimit, "descriptors are checked against the old size") {
    int fd = copyTo(readySocket(), 100);
    expectEqual(aeResizeSetSize(loop, 100), AE_OK);
    expectEqual(aeGetSetSize(loop), 100);
    expectEqual(aeCreateFileEvent(loop, fd, AE_READABLE, onRead, NULL), AE_ERR);
    expectEqual(errno, ERANGE);
}

static void readAndGrow(aeEventLoop *loop, int fd, void *clientData, int mask) {
    noteCall("grow");
    expectEqual(aeResizeSetSize(loop, 30 * aeGetSetSize(loop)), AE_OK);
}

TEST(growInMidTurn, "a pointer into the set is kept across a handler, and realloc moved it") {
    for (int i = 0; i < 2; i++) {
        int fd = readySocket();
        watch(fd, AE_READABLE, readAndGrow);
        watch(fd, AE_WRITABLE, onWrite);
    }
    expectEqual(turn(), 2);
    expectCalls("grow write grow write");
}

static void deleteAllAndShrink(aeEventLoop *loop, int fd, void *clientData, int mask) {
    noteCall("shrink");
    for (int each = 0; each < SET_SIZE; each++) aeDeleteFileEvent(loop, each, READ_WRITE);
    expectEqual(aeResizeSetSize(loop, 1), AE_OK);
}

TEST(shrinkInMidTurn, "the arrays shrink while the turn is still walking them") {
    for (int i = 0; i < 5; i++) watch(readySocket(), READ_WRITE, deleteAllAndShrink);
    expectEqual(turn(), 1);
    expectEqual(turnWithoutWaiting(), 0);
    expectCalls("shrink");
}

#if SIZE_MAX == UINT32_MAX
TEST(growPastMemory, "the size of the new set overflows") {
    expectEqual(aeResizeSetSize(loop, (1 << 30) + 1), AE_ERR);
    expectEqual(aeGetSetSize(loop), SET_SIZE);
}
#endif
