/* Curing a false alarm must not silence a true one. */
#include "harness.h"

static void stopReading(aeEventLoop *loop, int fd, void *clientData, int mask) {
    noteCall("read");
    aeDeleteFileEvent(loop, fd, AE_READABLE);
}

TEST(otherDirectionStillFires, "deleting one direction cancels what is ready in both") {
    int fd = readySocket();
    watch(fd, AE_READABLE, stopReading);
    watch(fd, AE_WRITABLE, onWrite);
    turn();
    expectCalls("read write");
}

TEST(otherDescriptorsStillFire, "a deletion ends the whole turn") {
    for (int i = 0; i < 3; i++) watch(readySocket(), AE_READABLE, stopReading);
    turn();
    expectCalls("read read read");
}
