/* Commands that set and show deadlines. */
#include "../base/clock.h"
#include "../clients/reply.h"
#include "../log/aof.h"
#include "arguments.h"
#include "commands.h"

enum { IF_NONE = 1, IF_ANY = 2, IF_LATER = 4, IF_SOONER = 8 };

static int findCondition(slice word) {
    if (sliceIsWord(word, "nx")) return IF_NONE;
    if (sliceIsWord(word, "xx")) return IF_ANY;
    if (sliceIsWord(word, "gt")) return IF_LATER;
    if (sliceIsWord(word, "lt")) return IF_SOONER;
    return 0;
}

static bool getConditions(client *c, int *conditions) {
    int i = 3;
    for (; i < c->argc && findCondition(c->argv[i]); i++) *conditions |= findCondition(c->argv[i]);
    if (i < c->argc)
        addReplyError(c, "ERR Unsupported option %.*s", SHOWN(c->argv[i]));
    else if (*conditions & IF_NONE && *conditions != IF_NONE)
        addReplyError(c, "ERR NX and XX, GT or LT options at the same time are not compatible");
    else if (*conditions & IF_LATER && *conditions & IF_SOONER)
        addReplyError(c, "ERR GT and LT options at the same time are not compatible");
    else
        return true;
    return false;
}

/* A key with no deadline lives for ever, so any deadline is sooner. */
static int conditionsMet(const record *r, long long deadline) {
    if (deadlineOf(r) == NO_DEADLINE) return IF_NONE | IF_SOONER;
    return IF_ANY | (deadline > deadlineOf(r) ? IF_LATER : 0) |
           (deadline < deadlineOf(r) ? IF_SOONER : 0);
}

static void applyDeadline(record *r, long long deadline) {
    /* In replay a date gone by is kept, as in isExpired, unless it is one that we never log. */
    if (deadline <= (aof.replaying ? 0 : now.unixMs)) {
        propagate(2, (slice[]){sliceOf("DEL"), keyOf(r)});
        deleteKey(r);
        return;
    }
    char room[INTEGER_SIZE];
    propagate(3, (slice[]){sliceOf("PEXPIREAT"), keyOf(r), formatInteger(room, deadline)});
    setDeadline(r, deadline);
}

static void expireKey(client *c, timeFormat format) {
    int conditions = 0;
    long long amount, deadline;
    if (!getConditions(c, &conditions) || !getInteger(c, c->argv[2], &amount) ||
        !getDeadline(c, amount, format, &deadline))
        return;
    record *r = lookupKey(c->argv[1]);
    bool applies = r && !(conditions & ~conditionsMet(r, deadline));
    if (applies) applyDeadline(r, deadline);
    addReplyInteger(c, applies);
}

void expireCommand(client *c) {
    expireKey(c, (timeFormat){1000, true});
}

void pexpireCommand(client *c) {
    expireKey(c, (timeFormat){1, true});
}

void expireatCommand(client *c) {
    expireKey(c, (timeFormat){1000, false});
}

void pexpireatCommand(client *c) {
    expireKey(c, (timeFormat){1, false});
}

static void addReplyTimeToLive(client *c, int unitMs) {
    const record *r = lookupKey(c->argv[1]);
    if (r && deadlineOf(r) != NO_DEADLINE)
        addReplyInteger(c, (deadlineOf(r) - now.unixMs + unitMs / 2) / unitMs);
    else
        addReplyInteger(c, r ? -1 : -2);
}

void ttlCommand(client *c) {
    addReplyTimeToLive(c, 1000);
}

void pttlCommand(client *c) {
    addReplyTimeToLive(c, 1);
}

void persistCommand(client *c) {
    record *r = lookupKey(c->argv[1]);
    c->changedData = r && deadlineOf(r) != NO_DEADLINE;
    if (c->changedData) setDeadline(r, NO_DEADLINE);
    addReplyInteger(c, c->changedData);
}
