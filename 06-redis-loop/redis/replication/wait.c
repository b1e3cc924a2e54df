/* WAIT: blocking a client until enough replicas have all that has been written so far. */
#include "../base/memory.h"
#include "../clients/blocking.h"
#include "replication.h"

#include <stdlib.h>

typedef struct waiter {
    client *client;
    long long offset, wanted;
    listNode node;
} waiter;

static list waiters = EMPTY_LIST(waiters);

static int countReplicasAt(long long offset) {
    int count = 0;
    FOR_EACH_REPLICA (r)
        count += r->state == ONLINE && !r->conn->closed && r->acknowledged >= offset;
    return count;
}

/* However the wait ends, the answer is the number of replicas that have got there. */
static void finishWait(void *data) {
    waiter *w = data;
    addReplyInteger(w->client, countReplicasAt(w->offset));
    listRemove(&w->node);
    free(w);
}

static void startWait(client *c, long long wanted, long long timeoutMs) {
    waiter *w = allocateZeroed(sizeof *w);
    *w = (waiter){.client = c, .offset = stream.lastWrite, .wanted = wanted};
    if (countReplicasAt(w->offset) >= wanted || c->multi == MULTI_RUNNING) {
        finishWait(w);
        return;
    }
    listAppend(&waiters, &w->node, w);
    blockUntilWoken(c, timeoutMs, finishWait, w);
    stream.wantsAcks = true; /* only noted, so that all who wait in this turn share one request */
}

void waitCommand(client *c) {
    long long wanted, timeoutMs;
    if (stream.isReplica)
        addReplyError(c, "ERR WAIT cannot be used with replica instances. Please also note that "
                         "since Redis 4.0 if a replica is configured to be writable (which is not "
                         "the default) writes to replicas are just local and are not propagated.");
    else if (!getInteger(c, c->argv[1], &wanted))
        return;
    else if (!parseInteger(c->argv[2], &timeoutMs))
        addReplyError(c, "ERR timeout is not an integer or out of range");
    else if (timeoutMs < 0)
        addReplyError(c, "ERR timeout is negative");
    else
        startWait(c, wanted, timeoutMs);
}

void wakeClientsInWait(void) {
    if (!stream.hasNewAcks) return;
    stream.hasNewAcks = false;
    for (waiter *w = listFirst(&waiters); w; w = w->node.next->owner) {
        if (countReplicasAt(w->offset) < w->wanted) continue;
        trace("    wakeClientsInWait: client %d", w->client->conn->fd);
        wakeClient(w->client);
    }
}
