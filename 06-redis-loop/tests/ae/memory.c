/* The arrays grow with the number of live timers, and not with those that have come and gone. */
#include "harness.h"
#include "loop.h"

#define MANY 20000

TEST(deadSlotsDoNotPileUp, "deleted timers stay in the heap until they would have been due") {
    arm(1, runOnce, "first");
    for (int i = 0; i < MANY; i++) aeDeleteTimeEvent(loop, arm(1000, runOnce, "timer"));
    expectBetween(loop->timers.heap.size, 1, 64);
    expectBetween(loop->timers.capacity, 1, 64);
}
