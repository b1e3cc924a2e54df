/* Commands on keys of any type. */
#include "../clients/reply.h"
#include "../data/keyspace.h"
#include "commands.h"

/* This serves UNLINK too, as flushallCommand does FLUSHDB. */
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
    const record *r = lookupKey(c->argv[1]);
    addReplyStatus(c, r ? typeNameOf(r) : "none");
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
