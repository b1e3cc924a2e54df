/* What dispatch must get right, beyond the stage's own tests. */
#include "harness.h"

static void expectReadable(aeEventLoop *loop, int fd, void *clientData, int mask) {
    expectEqual(mask & AE_READABLE, AE_READABLE);
    noteCall("read");
}

static void expectOnlyWritable(aeEventLoop *loop, int fd, void *clientData, int mask) {
    expectEqual(mask, AE_WRITABLE);
    noteCall("write");
}

TEST(maskSaysWhatIsReady, "a handler is told what is watched, and not what is ready") {
    watch(readySocket(), AE_READABLE, expectReadable);
    turn();
    expectCalls("read");
}

TEST(nothingIsLeftOver, "`ready` is not cleared, so last turn's news is delivered again") {
    int fd = readySocket();
    watch(fd, AE_READABLE, onRead);
    watch(fd, AE_WRITABLE, onWrite);
    turn();
    expectCalls("read write");
    char byte;
    expectEqual(read(fd, &byte, 1), 1);
    turn();
    expectCalls("write");
}

TEST(sharedHandlerHearsOfOne, "a shared handler is told what is watched, and not what is ready") {
    watch(quietPair().ours, READ_WRITE, expectOnlyWritable);
    turn();
    expectCalls("write");
}
