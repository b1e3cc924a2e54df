/* AE_BARRIER. */
#include "harness.h"

static int watchWithBarrier(aeFileProc *readProc, aeFileProc *writeProc) {
    int fd = readySocket();
    watch(fd, AE_READABLE, readProc);
    watch(fd, AE_WRITABLE | AE_BARRIER, writeProc);
    return fd;
}

TEST(writeBeforeRead, "AE_BARRIER is not kept in the mask, or not looked at") {
    watchWithBarrier(onRead, onWrite);
    expectEqual(turn(), 1);
    expectCalls("write read");
}

TEST(goesWithWritable, "deleting AE_WRITABLE leaves AE_BARRIER behind") {
    int fd = watchWithBarrier(onRead, onWrite);
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    expectEqual(aeGetFileEvents(loop, fd), AE_READABLE);
    watch(fd, AE_WRITABLE, onWrite);
    turn();
    expectCalls("read write");
}

TEST(outlastsReadable, "any deletion clears AE_BARRIER") {
    int fd = watchWithBarrier(onRead, onWrite);
    aeDeleteFileEvent(loop, fd, AE_READABLE);
    expectEqual(aeGetFileEvents(loop, fd), AE_WRITABLE | AE_BARRIER);
}

TEST(oneFunctionRunsOnce, "the inverted order does not check for a shared handler") {
    watchWithBarrier(onRead, onRead);
    turn();
    expectCalls("read");
}

static void writeAndDelete(aeEventLoop *loop, int fd, void *mask, int fired) {
    noteCall("write");
    aeDeleteFileEvent(loop, fd, *(int *)mask);
}

static void turnWhereWriterDeletes(int mask) {
    int fd = watchWithBarrier(onRead, onWrite);
    aeCreateFileEvent(loop, fd, AE_WRITABLE, writeAndDelete, &mask);
    turn();
}

TEST(writerMayDeleteReader, "the mask is not looked at again between the two handlers") {
    turnWhereWriterDeletes(AE_READABLE);
    expectCalls("write");
}

TEST(writerMayDeleteItself, "the order is chosen again after the barrier has gone") {
    turnWhereWriterDeletes(AE_WRITABLE);
    expectCalls("write read");
}
