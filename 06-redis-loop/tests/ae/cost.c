/* How cost grows with the number of timers, counted in steps (see spy.h) and not in seconds. */
#include "harness.h"

/* From FEW to MANY, O(log n) about doubles and O(n) grows 64 times. */
#define FEW 32
#define MANY 2048
#define LOGARITHMIC 3

static long long ids[MANY];

/* Each is due before all the others, so it has the whole heap to climb. */
static long long stepsToCreate(int count) {
    aeDeleteEventLoop(loop);
    loop = aeCreateEventLoop(SET_SIZE);
    if (spy.steps == 0) skipTest("this compiler has no -fsanitize-coverage=trace-pc");
    long long start = spy.steps;
    for (int i = 0; i < count; i++) ids[i] = arm(2 * MANY - i, runOnce, "timer");
    return (spy.steps - start) / count;
}

static long long stepsToDelete(int count) {
    stepsToCreate(count);
    long long start = spy.steps;
    /* An odd stride visits each once, in an order that suits neither end of a list. */
    for (int i = 0; i < count; i++) aeDeleteTimeEvent(loop, ids[i * 7919 % count]);
    return (spy.steps - start) / count;
}

/* Long enough for the ids to go round their table, and meet those of the timers that stay. */
static long long stepsToChurn(int count) {
    stepsToCreate(count);
    long long start = spy.steps;
    for (int i = 0; i < 4 * count; i++) aeDeleteTimeEvent(loop, arm(3 * MANY, runOnce, "timer"));
    return (spy.steps - start) / (4 * count);
}

static long long stepsToIdle(int count) {
    stepsToCreate(count);
    long long start = spy.steps;
    spy.nextError = EINTR; /* so that the turn works out a timeout, and yet no time passes */
    expectEqual(turn(), 0);
    return spy.steps - start;
}

static void expectGrowth(long long (*stepsFor)(int count), int factor) {
    long long few = stepsFor(FEW), many = stepsFor(MANY);
    if (many <= factor * few) return;
    failAt(HERE, "expected at most %lld steps with %d timers, given %lld with %d, got %lld",
           factor * few, MANY, few, FEW, many);
}

TEST(createIsLogarithmic, "creating a timer walks the others, or grows an array one at a time") {
    expectGrowth(stepsToCreate, LOGARITHMIC);
}

TEST(deleteIsLogarithmic, "aeDeleteTimeEvent searches for the id, or for its place in the heap") {
    expectGrowth(stepsToDelete, LOGARITHMIC);
}

TEST(churnIsLogarithmic, "each search for a free id starts from the beginning") {
    expectGrowth(stepsToChurn, LOGARITHMIC);
}

/* Some number of timers in this range is the last before the table doubles. */
TEST(churnIsCheapWhenNearlyFull, "the table gets so full that most ids have to be skipped") {
    long long limit = 2 * LOGARITHMIC * stepsToChurn(FEW);
    for (int count = 8 * FEW; count <= 16 * FEW; count++) {
        long long steps = stepsToChurn(count);
        if (steps > limit)
            failAt(HERE, "expected at most %lld steps with %d timers, got %lld", limit, count,
                   steps);
    }
}

TEST(idleTurnIsConstant, "a turn looks at timers other than the first") {
    expectGrowth(stepsToIdle, 1);
}
