#include "../../redis/dict.h"
#include "unit.h"

#define ITEMS 5000

/* The model is just `present`. */
typedef struct item {
    dictEntry entry;
    char room[INTEGER_SIZE];
    bool present;
    int visits;
} item;

static item items[ITEMS];
static dict table;

static void nameItems(void) {
    for (int i = 0; i < ITEMS; i++) items[i].entry.key = formatInteger(items[i].room, i);
}

static void setPresent(item *it, bool present) {
    if (present && !it->present) dictAdd(&table, &it->entry);
    if (!present && it->present) dictRemove(&table, &it->entry);
    it->present = present;
}

static void expectFoundIfPresent(int index) {
    char room[INTEGER_SIZE];
    dictEntry *found = dictFind(&table, formatInteger(room, index));
    if (found != (items[index].present ? &items[index].entry : NULL))
        fail("key %d is %s the table, but dictFind says otherwise (%s)", index,
             items[index].present ? "in" : "not in", table.oldBuckets ? "resizing" : "at rest");
}

static void countVisit(dictEntry *entry, void *total) {
    ((item *)entry)->visits++;
    ++*(size_t *)total;
}

static void expectAllAsModel(void) {
    size_t total = 0;
    dictForEach(&table, countVisit, &total);
    expectEqual(total, table.count);
    for (int i = 0; i < ITEMS; i++) {
        expectFoundIfPresent(i);
        expectEqual(items[i].visits, items[i].present);
        items[i].visits = 0;
    }
}

TEST(randomChanges,
     "during a resize, a key must be looked for in the one bucket that is its home") {
    static const size_t percentAdded[] = {95, 0, 50, 0, 100};
    int checksDuringResize = 0;
    nameItems();
    FOR_EACH(percent, percentAdded) {
        for (int step = 0; step < 6 * ITEMS; step++) {
            item *it = &items[randomBelow(ITEMS)];
            setPresent(it, randomBelow(100) < *percent);
            expectFoundIfPresent(randomBelow(ITEMS));
            if (!table.oldBuckets || randomBelow(200) != 0) continue;
            expectAllAsModel();
            checksDuringResize++;
            dictRehash(&table, randomBelow(20));
        }
        expectAllAsModel();
    }
    expectTrue(checksDuringResize > 0);
    dictClear(&table);
}

static size_t bucketsLeftToMove(void) {
    return table.oldBuckets ? table.oldSize - table.moved : 0;
}

static void expectLittleMoved(item *it, bool present) {
    size_t size = table.size, toMove = bucketsLeftToMove();
    setPresent(it, present);
    if (table.size != size) toMove += size;
    expectBetween(toMove - bucketsLeftToMove(), 0, 16);
}

TEST(resizesInSteps, "each change moves a few buckets, and yet the size keeps up with the count") {
    nameItems();
    FOR_EACH(it, items) {
        expectLittleMoved(it, true);
        expectTrue(table.count <= table.size + 1);
    }
    FOR_EACH(it, items) expectLittleMoved(it, false);
    for (int i = 0; i < 10; i++) dictRehash(&table, ITEMS);
    expectBetween(table.size, 1, 64);
    dictClear(&table);
}
