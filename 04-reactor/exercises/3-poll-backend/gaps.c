/* A backend that keeps its own set must keep the gaps in it quiet. */
#include "harness.h"

TEST(deletedHangUpIsSilent, "poll() reports a hang-up even where `events` is 0") {
    Pair deleted = quietPair();
    watch(deleted.ours, AE_READABLE, onRead);
    watch(quietPair().ours, AE_READABLE, onRead);
    aeDeleteFileEvent(loop, deleted.ours, AE_READABLE);
    close(deleted.peer);
    turnWithoutWaiting();
    expectEqual(spy.reported, 0);
}

TEST(unusedIsNotDescriptorZero, "an entry of all zeroes watches standard input") {
    Pair input = quietPair();
    copyTo(input.ours, STDIN_FILENO);
    close(input.peer);
    watch(quietPair().ours, AE_READABLE, onRead);
    turnWithoutWaiting();
    expectEqual(spy.reported, 0);
}
