/* Random work for the timers, checked at every step against an array that is searched in full.
 * Callbacks do random work too: they create, delete, take time and run nested turns. */
#include "harness.h"

#include <stdint.h>
#include <stdlib.h>

#define SEEDS 8
#define STEPS 1500
#define TIMERS 150
#define DEEPEST 3

typedef enum State { UNUSED, WAITING, RUNNING, DELETED_WHILE_RUNNING, AWAITING_FINALIZER } State;

typedef struct Timer {
    State state;
    bool hasFinalizer;
    long long id, deadline, armedAt; /* armedAt is a value of model.armings */
} Timer;

typedef struct Turn {
    long long now, armings; /* as they were when the poll returned */
    int ran;
} Turn;

static struct {
    Timer timers[TIMERS];
    Turn turns[DEEPEST + 1];
    int seed, step, depth;
    uint64_t random;
    long long armings, lastId;
    bool insideDelete, ending;
} model;

#define check(condition, promise)                                                                  \
    ((condition) ? (void)0                                                                         \
                 : failAt(HERE, "expected %s, but not so at step %d with SEED=%d", promise,        \
                          model.step, model.seed))

/* Our own generator, so that a seed means the same on every libc. */
static int draw(int limit) {
    model.random = model.random * 6364136223846793005U + 1442695040888963407U;
    return (model.random >> 33) % limit;
}

static void doSomething(void);
static void deleteTimer(Timer *timer);

static void startWaiting(Timer *timer, int ms) {
    timer->state = WAITING;
    timer->deadline = spy.nowNs + ms * AE_NS_PER_MS;
    timer->armedAt = model.armings++;
}

static void end(Timer *timer) {
    timer->state = timer->hasFinalizer ? AWAITING_FINALIZER : UNUSED;
}

static int randomDelay(void) {
    return draw(2) ? draw(4) : draw(2000);
}

static bool isDue(const Timer *timer) {
    const Turn *turn = &model.turns[model.depth];
    return timer->state == WAITING && timer->deadline <= turn->now &&
           timer->armedAt < turn->armings;
}

static bool anyDueBefore(long long deadline) {
    for (int i = 0; i < TIMERS; i++)
        if (isDue(&model.timers[i]) && model.timers[i].deadline < deadline) return true;
    return false;
}

static int onTimer(aeEventLoop *loop, long long id, void *clientData) {
    Timer *timer = clientData;
    check(id == timer->id, "a timer to be given its own id");
    check(timer->state == WAITING, "no deleted or running timer to run");
    check(isDue(timer), "a timer to run only if it was armed and due when the poll returned");
    check(!anyDueBefore(timer->deadline), "timers to run in order of deadline");
    model.turns[model.depth].ran++;

    timer->state = RUNNING;
    if (draw(8) == 0) deleteTimer(timer);
    while (draw(2)) doSomething();
    int ms = draw(4) ? randomDelay() : AE_NOMORE;
    if (timer->state == RUNNING && ms != AE_NOMORE)
        startWaiting(timer, ms);
    else
        end(timer);
    return ms;
}

static void onEnd(aeEventLoop *loop, void *clientData) {
    Timer *timer = clientData;
    check(!model.insideDelete, "no finalizer to run inside aeDeleteTimeEvent");
    check(timer->state == AWAITING_FINALIZER || (model.ending && timer->state == WAITING),
          "a finalizer to run once, after its timer has ended and returned");
    timer->state = UNUSED;
    if (!model.ending && draw(2)) doSomething();
}

static void createTimer(Timer *timer) {
    if (timer->state != UNUSED) return;
    int ms = randomDelay();
    timer->hasFinalizer = draw(2);
    timer->id = aeCreateTimeEvent(loop, ms, onTimer, timer, timer->hasFinalizer ? onEnd : NULL);
    check(timer->id > model.lastId, "each id to be greater than the last");
    model.lastId = timer->id;
    startWaiting(timer, ms);
}

static void deleteTimer(Timer *timer) {
    bool live = timer->state == WAITING || timer->state == RUNNING;
    model.insideDelete = true;
    int result = aeDeleteTimeEvent(loop, timer->id);
    model.insideDelete = false;
    check(result == (live ? AE_OK : AE_ERR), "AE_OK for a live id and AE_ERR for a dead one");
    if (timer->state == WAITING) end(timer);
    if (timer->state == RUNNING) timer->state = DELETED_WHILE_RUNNING;
}

static int countIn(State state) {
    int count = 0;
    for (int i = 0; i < TIMERS; i++) count += model.timers[i].state == state;
    return count;
}

static long long msUntilEarliest(void) {
    long long earliest = LLONG_MAX;
    for (const Timer *timer = model.timers; timer < model.timers + TIMERS; timer++)
        if (timer->state == WAITING && timer->deadline < earliest) earliest = timer->deadline;
    return earliest <= spy.nowNs ? 0 : (earliest - spy.nowNs - 1) / AE_NS_PER_MS + 1;
}

static long long expectedTimeoutMs;

static void afterSleep(aeEventLoop *loop) {
    check(spy.timeoutMs == expectedTimeoutMs, "a sleep until the earliest deadline, rounded up");
    model.turns[model.depth] = (Turn){spy.nowNs, model.armings, 0};
}

static void runTurn(void) {
    if (model.depth == DEEPEST) return;
    bool wait = countIn(WAITING) > 0 && draw(2);
    expectedTimeoutMs = wait && countIn(AWAITING_FINALIZER) == 0 ? msUntilEarliest() : 0;
    model.depth++;
    int ran =
        aeProcessEvents(loop, AE_ALL_EVENTS | AE_CALL_AFTER_SLEEP | (wait ? 0 : AE_DONT_WAIT));
    check(ran == model.turns[model.depth].ran, "a turn to return how many timers it ran");
    check(!anyDueBefore(LLONG_MAX), "a turn to run every timer that is due");
    check(countIn(AWAITING_FINALIZER) == 0, "a turn to finalize every timer that has ended");
    model.depth--;
}

static void doSomething(void) {
    Timer *timer = &model.timers[draw(TIMERS)];
    int choice = draw(10);
    if (choice < 5)
        createTimer(timer);
    else if (choice < 7)
        deleteTimer(timer);
    else if (choice < 8)
        spy.nowNs += draw(3 * AE_NS_PER_MS);
    else
        runTurn();
}

static void runSeed(int seed) {
    model = (__typeof__(model)){.seed = seed, .random = seed, .lastId = -1};
    for (int i = 0; i < TIMERS; i++) model.timers[i].id = -1;
    spy.polls = 0;
    aeSetAfterSleepProc(loop, afterSleep);
    for (model.step = 0; model.step < STEPS; model.step++) doSomething();

    model.ending = true;
    aeDeleteEventLoop(loop);
    for (const Timer *timer = model.timers; timer < model.timers + TIMERS; timer++)
        check(timer->state == UNUSED || !timer->hasFinalizer, "every finalizer to run in the end");
    loop = aeCreateEventLoop(SET_SIZE);
}

TEST(agreesOnRandomWork, "the heap or the id table is left out of step by a rare sequence") {
    const char *chosen = getenv("SEED");
    if (chosen) runSeed(atoi(chosen));
    for (int seed = 1; !chosen && seed <= SEEDS; seed++) runSeed(seed);
}
