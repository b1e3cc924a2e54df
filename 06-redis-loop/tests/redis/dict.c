#include "../../redis/base/dict.h"
#include "unit.h"

#define ITEMS 5000

typedef struct item {
    dictEntry entry;
    int number;
} item;

/* The model: the entry for each number, or NULL. */
static item *items[ITEMS];
static int visits[ITEMS];
static dict table = EMPTY_DICT(item);

static void setPresent(int number, bool present) {
    char room[INTEGER_SIZE];
    if (present && !items[number]) {
        items[number] = dictAdd(&table, formatInteger(room, number), 0);
        items[number]->number = number;
    }
    if (present || !items[number]) return;
    dictDelete(&table, &items[number]->entry);
    items[number] = NULL;
}

static void expectFoundIfPresent(int number) {
    char room[INTEGER_SIZE];
    if (dictFind(&table, formatInteger(room, number)) != items[number])
        fail("key %d is %s the table, but dictFind says otherwise (%s)", number,
             items[number] ? "in" : "not in", table.oldBuckets ? "resizing" : "at rest");
}

static void countVisit(dictEntry *entry, void *context) {
    (void)context;
    visits[((item *)entry)->number]++;
}

static void expectAllAsModel(void) {
    memset(visits, 0, sizeof visits);
    for (uint32_t cursor = 0; (cursor = dictScan(&table, cursor, countVisit, NULL));) continue;
    for (int i = 0; i < ITEMS; i++) {
        expectFoundIfPresent(i);
        expectEqual(visits[i], items[i] != NULL);
    }
}

TEST(randomChanges,
     "during a resize, a key must be looked for in the one bucket that is its home") {
    static const size_t percentAdded[] = {95, 0, 50, 0, 100};
    int checksDuringResize = 0;
    FOR_EACH(percent, percentAdded) {
        for (int step = 0; step < 6 * ITEMS; step++) {
            setPresent(randomBelow(ITEMS), randomBelow(100) < *percent);
            expectFoundIfPresent(randomBelow(ITEMS));
            if (!table.oldBuckets || randomBelow(200) != 0) continue;
            expectAllAsModel();
            checksDuringResize++;
            dictRehash(&table, randomBelow(20));
        }
        expectAllAsModel();
    }
    expectTrue(checksDuringResize > 0);
    dictClear(&table, NULL);
}

/* Between two steps of the scan, the other keys come or go in a crowd. */
TEST(scanWhileResizing, "a scan must visit a key that stays once, and no key twice") {
    enum { STAYING = 40, SCANS = 30 };
    int stepsWhileGrowing = 0, stepsWhileShrinking = 0, top = STAYING;
    bool adding = true;
    for (int i = 0; i < STAYING; i++) setPresent(i, true);
    for (int scan = 0; scan < SCANS; scan++) {
        memset(visits, 0, sizeof visits);
        for (uint32_t cursor = 0; (cursor = dictScan(&table, cursor, countVisit, NULL));) {
            for (size_t changes = randomBelow(100); changes > 0; changes--) {
                setPresent(adding ? top++ : --top, adding);
                if (top == STAYING || top == ITEMS) adding = !adding;
            }
            stepsWhileGrowing += table.oldBuckets && table.oldSize < table.size;
            stepsWhileShrinking += table.oldBuckets && table.oldSize > table.size;
        }
        for (int i = 0; i < ITEMS; i++) expectBetween(visits[i], i < STAYING, 1);
    }
    expectTrue(stepsWhileGrowing > SCANS && stepsWhileShrinking > SCANS);
}

static size_t bucketsLeftToMove(void) {
    return table.oldBuckets ? table.oldSize - table.moved : 0;
}

static void expectLittleMoved(int number, bool present) {
    size_t size = table.size, toMove = bucketsLeftToMove();
    setPresent(number, present);
    if (table.size != size) toMove += size;
    expectBetween(toMove - bucketsLeftToMove(), 0, 16);
}

TEST(resizesInSteps, "each change moves a few buckets, and yet the size keeps up with the count") {
    for (int i = 0; i < ITEMS; i++) {
        expectLittleMoved(i, true);
        expectTrue(table.count <= table.size + 1);
    }
    for (int i = 0; i < ITEMS; i++) expectLittleMoved(i, false);
    for (int i = 0; i < 10; i++) dictRehash(&table, ITEMS);
    expectBetween(table.size, 1, 64);
    dictClear(&table, NULL);
}
