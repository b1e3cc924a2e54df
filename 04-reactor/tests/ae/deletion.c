/* Deleting file events, between turns and in the middle of one. */
#include "harness.h"

TEST(keepsOtherDirection, "deleting one direction drops both, or neither") {
    int fd = readySocket();
    watch(fd, AE_READABLE, onRead);
    watch(fd, AE_WRITABLE, onWrite);
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    turn();
    expectCalls("read");
    watch(fd, AE_WRITABLE, onWrite);
    aeDeleteFileEvent(loop, fd, AE_READABLE);
    turn();
    expectCalls("write");
}

/* A turn that is woken for nothing returns 0 too, so ask whether the poll would have slept. */
TEST(reachesTheKernel, "the backend still watches what was deleted, so the loop would spin") {
    int fd = readySocket();
    watch(fd, READ_WRITE, onRead);
    aeDeleteFileEvent(loop, fd, READ_WRITE);
    turnWithoutWaiting();
    expectEqual(spy.reported, 0);
    watch(fd, AE_READABLE, onRead);
    turn();
    expectCalls("read");
}

TEST(ofWhatWasNeverAdded, "deleting gives up if one of the directions was never added") {
    int fd = readySocket();
    aeDeleteFileEvent(loop, fd, READ_WRITE);
    watch(fd, AE_WRITABLE, onWrite);
    aeDeleteFileEvent(loop, fd, AE_READABLE);
    turn();
    expectCalls("write");
    aeDeleteFileEvent(loop, fd, READ_WRITE);
    turnWithoutWaiting();
    expectEqual(spy.reported, 0);
}

static void deleteOwnWrite(aeEventLoop *loop, int fd, void *clientData, int mask) {
    noteCall("read");
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
}

TEST(ofOwnWriteInMidTurn, "the mask is not looked at again between the two handlers") {
    int fd = readySocket();
    watch(fd, AE_READABLE, deleteOwnWrite);
    watch(fd, AE_WRITABLE, onWrite);
    turn();
    expectCalls("read");
}

/* The kernel chooses which of two ready descriptors goes first, so each has the other as victim. */
static void watchRivals(aeFileProc *proc) {
    static int fds[2];
    for (int i = 0; i < 2; i++) {
        fds[i] = readySocket();
        aeCreateFileEvent(loop, fds[i], AE_READABLE, proc, &fds[1 - i]);
    }
}

static void deleteRival(aeEventLoop *loop, int fd, void *rival, int mask) {
    noteCall("delete");
    aeDeleteFileEvent(loop, *(int *)rival, AE_READABLE);
}

TEST(ofAnotherInMidTurn, "the loop trusts the poll's answer after a handler has run") {
    watchRivals(deleteRival);
    expectEqual(turn(), 1);
    expectCalls("delete");
}

static void replaceRival(aeEventLoop *loop, int fd, void *rival, int mask) {
    noteCall("replace");
    aeDeleteFileEvent(loop, fd, AE_READABLE);
    aeDeleteFileEvent(loop, *(int *)rival, AE_READABLE);
    watch(copyTo(readySocket(), *(int *)rival), AE_READABLE, onRead);
}

TEST(thenNumberReused, "what fired for a closed descriptor goes to the next owner of its number") {
    watchRivals(replaceRival);
    turn();
    expectCalls("replace");
    turn();
    expectCalls("read");
}
