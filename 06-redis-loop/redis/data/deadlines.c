#include "deadlines.h"
#include "../base/memory.h"

#include <stdlib.h>

typedef struct mortalKey {
    record *record;
    long long deadline;
} mortalKey;

/* In no order. In an array, one can be drawn at random. A record's deadlineNumber is its place
 * here, counting from 1, or 0. */
static mortalKey *mortal;
static size_t mortalCount, mortalCapacity;

static void addMortal(record *r) {
    if (mortalCount == mortalCapacity) {
        mortalCapacity = mortalCapacity ? 2 * mortalCapacity : 16;
        mortal = reallocate(mortal, mortalCapacity * sizeof *mortal);
    }
    mortal[mortalCount++].record = r;
    r->deadlineNumber = mortalCount;
}

static void removeMortal(record *r) {
    mortalKey last = mortal[--mortalCount];
    mortal[r->deadlineNumber - 1] = last;
    last.record->deadlineNumber = r->deadlineNumber;
    r->deadlineNumber = 0;
    if (mortalCount > 0) return;
    free(mortal);
    mortal = NULL;
    mortalCapacity = 0;
}

long long deadlineOf(const record *r) {
    return r->deadlineNumber ? mortal[r->deadlineNumber - 1].deadline : NO_DEADLINE;
}

void setDeadline(record *r, long long unixMs) {
    if (unixMs == NO_DEADLINE) {
        if (r->deadlineNumber) removeMortal(r);
        return;
    }
    if (!r->deadlineNumber) addMortal(r);
    mortal[r->deadlineNumber - 1].deadline = unixMs;
}

size_t countKeysWithDeadline(void) {
    return mortalCount;
}

record *randomKeyWithDeadline(void) {
    return mortal[random() % mortalCount].record;
}

size_t bytesOfDeadlines(void) {
    return mortalCapacity * sizeof *mortal;
}
