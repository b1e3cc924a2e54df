/* The order of timers that are due in the same turn. */
#include "harness.h"

TEST(byDeadline, "due timers run in the order they are stored, or a sift is wrong") {
    const char *names[] = {"4", "7", "1", "6", "2", "5", "3"};
    for (int i = 0; i < 7; i++) arm(names[i][0] - '0', runOnce, names[i]);
    passMs(10);
    expectEqual(turn(), 7);
    expectCalls("1 2 3 4 5 6 7");
}

TEST(tiesInOrderOfArming, "equal deadlines are not told apart: a heap alone is not stable") {
    const char *names[] = {"a", "b", "c", "d", "e"};
    for (int i = 0; i < 5; i++) arm(10, runOnce, names[i]);
    turn();
    expectCalls("a b c d e");
}

TEST(afterDeletionInTheMiddle, "deleting a timer disturbs the order of the others") {
    const char *names[] = {"0", "5", "1", "6", "7", "2", "3"};
    long long ids[7];
    for (int i = 0; i < 7; i++) ids[i] = arm(names[i][0] - '0', runOnce, names[i]);
    aeDeleteTimeEvent(loop, ids[3]);
    arm(8, runOnce, "8");
    arm(9, runOnce, "9");
    passMs(10);
    turn();
    expectCalls("0 1 2 3 5 7 8 9");
}

TEST(afterManyDeletions, "the heap is out of order once its dead slots have been swept out") {
    const char *names[] = {"4", "7", "1", "6", "2", "5", "3"};
    for (int i = 0; i < 7; i++) {
        arm(names[i][0] - '0', runOnce, names[i]);
        for (int dead = 0; dead < 40; dead++) aeDeleteTimeEvent(loop, arm(dead % 9, runOnce, "0"));
    }
    passMs(10);
    turn();
    expectCalls("1 2 3 4 5 6 7");
}

TEST(eagerTimerStarvesNobody, "a timer armed again for 0 ms goes ahead of others that are due") {
    arm(0, runEveryTurn, "a");
    arm(0, runEveryTurn, "b");
    turn();
    turn();
    expectCalls("a b a b");
}
