#include "blocking.h"
#include "aof.h"
#include "elements.h"
#include "encode.h"
#include "memory.h"
#include "redis.h"
#include "reply.h"

#include <stdlib.h>
#include <string.h>

/* The clients that wait for one key, longest wait first. */
typedef struct waitingLine {
    dictEntry entry;
    list clients;
    listNode readyNode;
    char keyBytes[];
} waitingLine;

typedef struct place {
    waitingLine *line;
    listNode node;
} place;

typedef struct blockedState {
    long long timer; /* AE_ERR if it has none */
    buffer reply;    /* empty if it timed out */
    int placeCount;
    place places[];
} blockedState;

static dict lines;
static list readyLines = EMPTY_LIST(readyLines);

static waitingLine *findOrAddLine(slice key) {
    waitingLine *line = (waitingLine *)dictFind(&lines, key);
    if (line) return line;
    line = reallocate(NULL, sizeof *line + key.length);
    *line = (waitingLine){.entry.key = {line->keyBytes, key.length},
                          .clients = EMPTY_LIST(line->clients)};
    memcpy(line->keyBytes, key.bytes, key.length);
    dictAdd(&lines, &line->entry);
    return line;
}

/* A ready line is being served, and is freed when that is over. */
static void freeLineIfUnused(waitingLine *line) {
    if (listFirst(&line->clients) || listIsLinked(&line->readyNode)) return;
    dictRemove(&lines, &line->entry);
    free(line);
    if (lines.count == 0) dictClear(&lines);
}

static void stopWaiting(blockedState *state) {
    if (state->timer != AE_ERR) aeDeleteTimeEvent(redis.loop, state->timer);
    state->timer = AE_ERR;
    while (state->placeCount > 0) {
        place *p = &state->places[--state->placeCount];
        listRemove(&p->node);
        freeLineIfUnused(p->line);
    }
}

static void unblockClient(client *c) {
    stopWaiting(c->blocked);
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

void blockForKeys(client *c, int keyCount, const slice *keys, long long timeoutMs) {
    trace("    blockForKeys: client %d waits", c->conn->fd);
    blockedState *state = allocateZeroed(sizeof *state + keyCount * sizeof(place));
    state->placeCount = keyCount;
    for (int i = 0; i < keyCount; i++) {
        state->places[i].line = findOrAddLine(keys[i]);
        listAppend(&state->places[i].line->clients, &state->places[i].node, c);
    }
    state->timer =
        timeoutMs ? aeCreateTimeEvent(redis.loop, timeoutMs, blockTimedOut, c, NULL) : AE_ERR;
    if (timeoutMs && state->timer == AE_ERR) connClose(c->conn, "no memory for a timer");
    c->blocked = state;
    connSetMayIdle(c->conn, true);
    redis.blockedClients++;
}

void signalKeyAsReady(slice key) {
    waitingLine *line = (waitingLine *)dictFind(&lines, key);
    if (line && !listIsLinked(&line->readyNode)) listAppend(&readyLines, &line->readyNode, line);
}

buffer popForBlpop(record *r) {
    listNode *head = elementAt(r, 0);
    buffer reply = {0};
    encodeArray(&reply, 2, (slice[]){r->entry.key, elementValue(head)});
    propagate(2, (slice[]){sliceOf("LPOP"), r->entry.key});
    removeElement(r, head);
    return reply;
}

/* The reply is held back until beforesleep. Queued now, it could leave in this very turn, through
 * the waiter's write handler, before the pop was in the log. */
static void serveLine(waitingLine *line) {
    for (client *c; (c = listFirst(&line->clients));) {
        record *r = lookupKey(line->entry.key);
        if (!r || r->type != TYPE_LIST) return;
        if (connIsAlive(c->conn)) {
            trace("    serveBlockedClients: an element for client %d", c->conn->fd);
            c->blocked->reply = popForBlpop(r);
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
    stopWaiting(state);
    if (state->reply.length > 0)
        addReply(c, bufferContents(&state->reply));
    else
        addReplyNullArray(c);
    bufferClear(&state->reply);
    free(state);
    c->blocked = NULL;
    connSetMayIdle(c->conn, false);
    redis.blockedClients--;
}
