/* Commands on keys of any type. */
#include "expire.h"
#include "glob.h"
#include "reply.h"
#include "table.h"

#include <stdlib.h>

void delCommand(client *c) {
    int deleted = 0;
    for (int i = 1; i < c->argc; i++) {
        record *r = lookupKey(c->argv[i]);
        if (!r) continue;
        deleteKey(r);
        deleted++;
    }
    c->changedData = deleted > 0;
    addReplyInteger(c, deleted);
}

void existsCommand(client *c) {
    int found = 0;
    for (int i = 1; i < c->argc; i++) found += lookupKey(c->argv[i]) != NULL;
    addReplyInteger(c, found);
}

void typeCommand(client *c) {
    static const char *const names[] = {[TYPE_STRING] = "string", [TYPE_LIST] = "list"};
    const record *r = lookupKey(c->argv[1]);
    addReplyStatus(c, r ? names[r->type] : "none");
}

typedef struct keySearch {
    slice pattern;
    sliceArray found;
} keySearch;

static void collectIfMatching(dictEntry *entry, void *context) {
    keySearch *search = context;
    if (!isExpired((record *)entry) && globMatches(search->pattern, entry->key))
        sliceArrayPush(&search->found, entry->key);
}

void keysCommand(client *c) {
    keySearch search = {.pattern = c->argv[1]};
    dictForEach(&keyspace, collectIfMatching, &search);
    addReplyArrayLength(c, search.found.count);
    for (size_t i = 0; i < search.found.count; i++) addReplyBulk(c, search.found.items[i]);
    free(search.found.items);
}

void dbsizeCommand(client *c) {
    addReplyInteger(c, keyspace.count);
}

void flushallCommand(client *c) {
    bool hasMode =
        c->argc == 2 && (sliceIsWord(c->argv[1], "sync") || sliceIsWord(c->argv[1], "async"));
    if (c->argc > 1 && !hasMode) {
        addReplyError(c, SYNTAX_ERROR);
        return;
    }
    deleteAllKeys();
    c->changedData = true;
    addReplyOk(c);
}
