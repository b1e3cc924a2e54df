/* Commands on lists. */
#include "arguments.h"
#include "blocking.h"
#include "elements.h"
#include "reply.h"
#include "table.h"

static void push(client *c, listEnd end) {
    record *r;
    if (!lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r)) return;
    if (!r) r = addKey(c->argv[1], TYPE_LIST);
    for (int i = 2; i < c->argc; i++) pushElement(r, end, c->argv[i]);
    signalKeyAsReady(c->argv[1]);
    c->changedData = true;
    addReplyInteger(c, r->length);
}

void lpushCommand(client *c) {
    push(c, HEAD);
}

void rpushCommand(client *c) {
    push(c, TAIL);
}

static void popElements(client *c, record *r, listEnd end, long long wanted) {
    size_t count = wanted < (long long)r->length ? (size_t)wanted : r->length;
    if (c->argc == 3) addReplyArrayLength(c, count);
    for (size_t i = 0; i < count; i++) {
        listNode *node = elementAt(r, end == HEAD ? 0 : r->length - 1);
        addReplyBulk(c, elementValue(node));
        removeElement(r, node);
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
    if (lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r)) addReplyInteger(c, r ? r->length : 0);
}

void lrangeCommand(client *c) {
    long long first, last;
    record *r;
    if (!getInteger(c, c->argv[2], &first) || !getInteger(c, c->argv[3], &last) ||
        !lookupKeyOfType(c, c->argv[1], TYPE_LIST, &r))
        return;
    long long length = r ? r->length : 0;
    if (first < 0) first = first < -length ? 0 : first + length;
    if (last < 0) last += length;
    if (last >= length) last = length - 1;

    addReplyArrayLength(c, first <= last ? last - first + 1 : 0);
    if (!r || first > last) return;
    for (const listNode *node = elementAt(r, first); first <= last; first++, node = node->next)
        addReplyBulk(c, elementValue(node));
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

void blpopCommand(client *c) {
    long long timeoutMs;
    if (!getTimeout(c, c->argv[c->argc - 1], &timeoutMs)) return;
    for (int i = 1; i < c->argc - 1; i++) {
        record *r;
        if (!lookupKeyOfType(c, c->argv[i], TYPE_LIST, &r)) return;
        if (!r) continue;
        buffer reply = popForBlpop(r);
        addReply(c, bufferContents(&reply));
        bufferClear(&reply);
        return;
    }
    if (c->multi == MULTI_RUNNING)
        addReplyNullArray(c); /* nobody could push before the transaction ended */
    else
        blockForKeys(c, c->argc - 2, c->argv + 1, timeoutMs);
}
