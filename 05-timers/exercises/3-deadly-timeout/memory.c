/* The loop is compiled to call spoil() for free(). That fills a block with rubbish and keeps it, so
 * a later read goes wrong and a later write is found, whatever the system's allocator would do. */
#include "harness.h"

#include <string.h>

#ifdef __APPLE__
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
size_t malloc_usable_size(void *block); /* NOLINT: each system has it in a different header */
#endif

enum { RUBBISH = 0xA5, MAX_BLOCKS = 100 };

static unsigned char *spoiled[MAX_BLOCKS];
static int spoiledCount;

void spoil(void *block) {
    if (!block) return;
    for (int i = 0; i < spoiledCount; i++)
        if (spoiled[i] == block) failAt(HERE, "expected a block to be freed once, not twice");
    expectTrue(spoiledCount < MAX_BLOCKS);
    spoiled[spoiledCount++] = memset(block, RUBBISH, malloc_usable_size(block));
}

static void expectFreedAndLeftAlone(int count) {
    for (int i = 0; i < 3; i++) turnWithoutWaiting();
    if (spoiledCount < count)
        failAt(HERE, "expected %d timers to be freed by now, not %d", count, spoiledCount);
    for (int i = 0; i < spoiledCount; i++)
        for (size_t at = 0; at < malloc_usable_size(spoiled[i]); at++)
            if (spoiled[i][at] != RUBBISH) failAt(HERE, "expected no write to freed memory");
}

static int deleteSelf(aeEventLoop *loop, long long id, void *name) {
    aeDeleteTimeEvent(loop, id);
    return runOnce(loop, id, name);
}

TEST(timerDeletesItself, "a timer is used after it has been freed, or is never freed") {
    for (int i = 0; i < 3; i++) arm(0, deleteSelf, "a");
    expectEqual(turn(), 3);
    expectFreedAndLeftAlone(3);
    expectCalls("a a a");
}

static int deleteAll(aeEventLoop *loop, long long id, void *ids) {
    for (int i = 0; i < 3; i++) aeDeleteTimeEvent(loop, ((long long *)ids)[i]);
    return runEveryTurn(loop, id, "a");
}

TEST(timerDeletesItsNeighbours, "the walk goes on to a timer that has been freed") {
    long long ids[3];
    for (int i = 0; i < 3; i++) ids[i] = aeCreateTimeEvent(loop, 0, deleteAll, ids, NULL);
    expectEqual(turn(), 1);
    expectFreedAndLeftAlone(3);
    expectCalls("a");
}

static void deleteOther(aeEventLoop *loop, void *id) {
    aeDeleteTimeEvent(loop, *(long long *)id);
}

static int endAtOnce(aeEventLoop *loop, long long id, void *clientData) {
    return AE_NOMORE;
}

TEST(finalizerDeletesANeighbour, "finalizers run in a walk of the list too") {
    long long before = arm(1000, runOnce, "never"), after;
    aeCreateTimeEvent(loop, 0, endAtOnce, &before, deleteOther);
    aeCreateTimeEvent(loop, 0, endAtOnce, &after, deleteOther);
    after = arm(1000, runOnce, "never");
    expectFreedAndLeftAlone(4);
}
