#include "blocking.h"
#include "../base/memory.h"
#include "../log/aof.h"
#include "../protocol/encode.h"
#include "reply.h"

#include <stdlib.h>

/* The clients that wait for one key, longest wait first. */
typedef struct waitingLine {
    dictEntry entry;
    list clients;
    listNode readyNode;
} waitingLine;

typedef struct place {
    waitingLine *line;
    listNode node;
} place;

typedef struct blockedState {
    long long timer; /* AE_ERR if it has none */
    buffer reply;    /* empty if it timed out */
    listEnd end;     /* to pop from */
    void *finishData;
    void (*finish)(void *data); /* if set, it gives the reply instead */
    int placeCount;
    place places[];
} blockedState;

int blockedClients;
static dict lines = EMPTY_DICT(waitingLine);
static list readyLines = EMPTY_LIST(readyLines);

static waitingLine *findOrAddLine(slice key) {
    waitingLine *line = dictFind(&lines, key);
    if (line) return line;
    line = dictAdd(&lines, key, 0);
    line->clients = (list)EMPTY_LIST(line->clients);
    return line;
}

/* A ready line is being served, and is freed when that is over. */
static void freeLineIfUnused(waitingLine *line) {
    if (listFirst(&line->clients) || listIsLinked(&line->readyNode)) return;
    dictDelete(&lines, &line->entry);
    if (lines.count == 0) dictClear(&lines, NULL);
}

static void stopWaiting(client *c) {
    blockedState *state = c->blocked;
    if (state->timer != AE_ERR) aeDeleteTimeEvent(c->conn->loop, state->timer);
    state->timer = AE_ERR;
    while (state->placeCount > 0) {
        place *p = &state->places[--state->placeCount];
        listRemove(&p->node);
        freeLineIfUnused(p->line);
    }
}

static void unblockClient(client *c) {
    stopWaiting(c);
    resumeLater(c);
}

static int blockTimedOut(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    client *c = clientData;
    trace("    blockTimedOut: client %d", c->conn->fd);
    unblockClient(c);
    return AE_NOMORE;
}

void blockForKeys(client *c, int keyCount, const slice *keys, listEnd end, long long timeoutMs) {
    if (keyCount > 0) trace("    blockForKeys: client %d waits", c->conn->fd);
    blockedState *state = allocateZeroed(sizeof *state + keyCount * sizeof(place));
    state->end = end;
    state->placeCount = keyCount;
    for (int i = 0; i < keyCount; i++) {
        state->places[i].line = findOrAddLine(keys[i]);
        listAppend(&state->places[i].line->clients, &state->places[i].node, c);
    }
    state->timer =
        timeoutMs ? aeCreateTimeEvent(c->conn->loop, timeoutMs, blockTimedOut, c, NULL) : AE_ERR;
    if (timeoutMs && state->timer == AE_ERR) connClose(c->conn, "no memory for a timer");
    c->blocked = state;
    connSetMayIdle(c->conn, true);
    blockedClients++;
}

void blockUntilWoken(client *c, long long timeoutMs, void (*finish)(void *data), void *data) {
    trace("    blockUntilWoken: client %d waits", c->conn->fd);
    blockForKeys(c, 0, NULL, HEAD, timeoutMs);
    c->blocked->finish = finish;
    c->blocked->finishData = data;
}

void wakeClient(client *c) {
    if (!listIsLinked(&c->resumeNode)) unblockClient(c); /* its timer may have got there first */
}

void signalKeyAsReady(slice key) {
    waitingLine *line = dictFind(&lines, key);
    if (line && !listIsLinked(&line->readyNode)) listAppend(&readyLines, &line->readyNode, line);
}

buffer popForWaiter(record *r, listEnd end) {
    buffer reply = {0};
    encodeArray(&reply, 2, (slice[]){keyOf(r), elementValue(elementAtEnd(elementsOf(r), end))});
    propagate(2, (slice[]){sliceOf(end == HEAD ? "LPOP" : "RPOP"), keyOf(r)});
    dropElement(r, end);
    return reply;
}

/* The reply is held back until beforesleep. Queued now, it could leave in this very turn, through
 * the waiter's write handler, before the pop was in the log. */
static void serveLine(waitingLine *line) {
    for (client *c; (c = listFirst(&line->clients));) {
        record *r = lookupKey(dictKey(&lines, &line->entry));
        if (!r || r->type != TYPE_LIST) return;
        if (connIsAlive(c->conn)) {
            trace("    serveBlockedClients: an element for client %d", c->conn->fd);
            c->blocked->reply = popForWaiter(r, c->blocked->end);
        } else {
            connCloseAfterReply(c->conn, "gone while blocked");
        }
        unblockClient(c);
    }
}

void serveBlockedClients(void) {
    for (waitingLine *line; (line = listFirst(&readyLines));) {
        serveLine(line);
        listRemove(&line->readyNode);
        freeLineIfUnused(line);
    }
}

void finishBlocking(client *c) {
    blockedState *state = c->blocked;
    stopWaiting(c);
    if (state->reply.length > 0)
        addReply(c, bufferContents(&state->reply));
    else if (state->finish)
        state->finish(state->finishData);
    else
        addReplyNullArray(c);
    bufferClear(&state->reply);
    free(state);
    c->blocked = NULL;
    connSetMayIdle(c->conn, false);
    blockedClients--;
}
