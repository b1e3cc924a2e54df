#include "registry.h"

#include "settings.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    int rank;
    const Check *check;
} entries[MAX_CHECKS];
static int entryCount;

void addChecks(int rank, const Check *table, size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert(entryCount < MAX_CHECKS);
        int slot = entryCount++;
        for (; slot > 0 && entries[slot - 1].rank > rank; slot--) entries[slot] = entries[slot - 1];
        entries[slot].rank = rank;
        entries[slot].check = &table[i];
    }
}

const Check *findCheck(const char *name) {
    for (int i = 0; i < entryCount; i++)
        if (strcmp(entries[i].check->name, name) == 0) return entries[i].check;
    fprintf(stderr, "checker: there is no check '%s'. 'build/checker --list' names them.\n", name);
    exit(2);
}

static bool belongsToStage(const Check *check) {
    if (settings.stage == 0) return true;
    if (check->kind == ON_REQUEST) return false;
    if (check->kind == ENDING) return check->stage == settings.stage;
    return check->stage <= settings.stage && (check->kind == PROMISE || settings.strict);
}

static int chooseByName(const Check *chosen[MAX_CHECKS]) {
    int count = 0;
    for (const char *rest = settings.only; count < MAX_CHECKS; rest++) {
        char name[64];
        int length = (int)strcspn(rest, ",");
        snprintf(name, sizeof name, "%.*s", length, rest);
        chosen[count++] = findCheck(name);
        rest += length;
        if (*rest == '\0') break;
    }
    return count;
}

int chooseChecks(const Check *chosen[MAX_CHECKS]) {
    if (settings.only) return chooseByName(chosen);
    int count = 0;
    for (int i = 0; i < entryCount; i++)
        if (belongsToStage(entries[i].check)) chosen[count++] = entries[i].check;
    return count;
}
