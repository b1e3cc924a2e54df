/* Commands on lists. */
#include "../clients/blocking.h"
#include "../clients/reply.h"
#include "arguments.h"
#include "commands.h"

static long long lengthOf(const record *r) {
    return r ? (long long)elementsOf(r)->count : 0;
}

static void push(client *c, listEnd end) {
    record *r;
    if (!lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r)) return;
    if (!r) r = addList(c->argv[1]);
    for (int i = 2; i < c->argc; i++) pushElement(elementsOf(r), end, c->argv[i]);
    signalKeyAsReady(c->argv[1]);
    c->changedData = true;
    addReplyInteger(c, lengthOf(r));
}

void lpushCommand(client *c) {
    push(c, HEAD);
}

void rpushCommand(client *c) {
    push(c, TAIL);
}

static void popElements(client *c, record *r, listEnd end, long long count) {
    if (count > lengthOf(r)) count = lengthOf(r);
    if (c->argc == 3) addReplyArrayLength(c, count);
    for (long long i = 0; i < count; i++) {
        addReplyBulk(c, elementValue(elementAtEnd(elementsOf(r), end)));
        dropElement(r, end);
    }
    c->changedData = count > 0;
}

static void pop(client *c, listEnd end) {
    long long count = 1;
    record *r;
    if (c->argc > 3)
        addReplyError(c, ARITY_ERROR, c->command->name);
    else if (c->argc == 3 && (!parseInteger(c->argv[2], &count) || count < 0))
        addReplyError(c, "ERR value is out of range, must be positive");
    else if (!lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r))
        return;
    else if (r)
        popElements(c, r, end, count);
    else if (c->argc == 3)
        addReplyNullArray(c);
    else
        addReplyNull(c);
}

void lpopCommand(client *c) {
    pop(c, HEAD);
}

void rpopCommand(client *c) {
    pop(c, TAIL);
}

void llenCommand(client *c) {
    record *r;
    if (lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r)) addReplyInteger(c, lengthOf(r));
}

void lrangeCommand(client *c) {
    long long first, last;
    record *r;
    if (!getInteger(c, c->argv[2], &first) || !getInteger(c, c->argv[3], &last) ||
        !lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r))
        return;
    long long length = lengthOf(r);
    if (first < 0) first = first < -length ? 0 : first + length;
    if (last < 0) last += length;
    if (last >= length) last = length - 1;

    addReplyArrayLength(c, first <= last ? last - first + 1 : 0);
    if (!r || first > last) return;
    const listNode *node = elementAt(elementsOf(r), first);
    for (; first <= last; first++, node = node->next) addReplyBulk(c, elementValue(node));
}

static bool getTimeout(client *c, slice argument, long long *ms) {
    if (!parseSeconds(argument, ms))
        addReplyError(c, "ERR timeout is not a float or out of range");
    else if (*ms < 0)
        addReplyError(c, "ERR timeout is negative");
    else
        return true;
    return false;
}

static void popOrWait(client *c, listEnd end) {
    long long timeoutMs;
    if (!getTimeout(c, c->argv[c->argc - 1], &timeoutMs)) return;
    for (int i = 1; i < c->argc - 1; i++) {
        record *r;
        if (!lookupKeyOfType(c, c->argv[i], TYPE_LIST, &r)) return;
        if (!r) continue;
        buffer reply = popForWaiter(r, end);
        addReply(c, bufferContents(&reply));
        bufferClear(&reply);
        return;
    }
    if (c->multi == MULTI_RUNNING)
        addReplyNullArray(c); /* nobody could push before the transaction ended */
    else
        blockForKeys(c, c->argc - 2, c->argv + 1, end, timeoutMs);
}

void blpopCommand(client *c) {
    popOrWait(c, HEAD);
}

void brpopCommand(client *c) {
    popOrWait(c, TAIL);
}
