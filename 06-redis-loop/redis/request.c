#include "request.h"
#include "../stop.h"
#include "base/clock.h"
#include "clients/blocking.h"
#include "clients/reply.h"
#include "command.h"
#include "data/prefetch.h"
#include "replication/replication.h"

#include <stdlib.h>

static void closeWithError(client *c, const char *error, const char *reason) {
    addReplyError(c, "ERR Protocol error: %s", error);
    connCloseAfterReply(c->conn, reason);
}

/* Returns false if the input holds no whole request. */
static bool processRequest(client *c, request *r) {
    if (stopReason()) return false; /* SHUTDOWN's snapshot would lack what it changed */
    inputSource source = c->authenticated ? FROM_CLIENT : FROM_STRANGER;
    parseResult result = parseRequest(&c->parser, c->input.bytes, c->input.length, source, r);
    if (result == PARSE_NEEDS_MORE) trace("    processInputBuffer: waiting for the rest");
    /* After a mistake there is no telling where the next request starts. */
    if (result == PARSE_ERROR) closeWithError(c, r->error, "protocol error");
    if (result != PARSE_DONE) return false;

    c->argc = r->arguments.count;
    c->argv = r->arguments.items;
    trace("    processInputBuffer: a request of %zu bytes, argc %d", r->size, c->argc);
    if (c->argc > 0) processCommand(c);
    bufferConsume(&c->input, r->size); /* only now, because argv points into it */
    return true;
}

static void processInputBuffer(client *c) {
    request r = {0};
    long long stopAt = readClock() + TIME_SLICE_NS;
    for (int done = 1; c->input.length > 0 && !c->blocked && !c->conn->closeReason; done++) {
        /* Running a command reads the clock, but a refused or blank request does not. */
        if (done % 64 == 0) readClock();
        if (now.ns > stopAt) {
            trace("    processInputBuffer: out of time, with %zu bytes to go", c->input.length);
            resumeLater(c);
            break;
        }
        if (!processRequest(c, &r)) break;
    }
    free(r.arguments.items);
}

static void readQueryFromClient(connection *conn) {
    client *c = conn->state;
    /* It has work in hand. What it sends meanwhile, its end of input too, can wait in the socket.
     */
    if (listIsLinked(&c->resumeNode)) return;

    char bytes[READ_SIZE];
    size_t length = connRead(conn, bytes, sizeof bytes);
    if (length == 0) return;
    trace("    readQueryFromClient: %zu bytes", length);
    prefetchKeys(bytes, length);
    bufferAppend(&c->input, (slice){bytes, length});
    if (c->input.length + c->queued.length > (unsigned long long)options.queryBufferLimit)
        closeWithError(c, "query buffer limit reached", "too much unprocessed input");
    else
        processInputBuffer(c);
}

/* Stops at the last one now in line: those that join, or join again, wait for the next turn. */
void resumeClients(void) {
    const client *last = clientsToResume.previous->owner;
    for (client *c = NULL; c != last;) {
        c = listPop(&clientsToResume);
        if (c->conn->closed) continue;
        trace("    resumeClients: client %d", c->conn->fd);
        if (c->blocked) finishBlocking(c);
        processInputBuffer(c);
    }
}

bool hasClientsToResume(void) {
    return listFirst(&clientsToResume) != NULL;
}

static void endSession(connection *conn) {
    client *c = conn->state;
    if (c->blocked) finishBlocking(c);
    if (c->replica) forgetReplica(c);
    freeClient(c);
}

/* Never paused: a client may write a whole pipeline before it reads, and both ends would wait. */
protocol redisProtocol = {
    .refusal = "-ERR max number of clients reached\r\n",
    .onOpen = createClient,
    .onReadable = readQueryFromClient,
    .onFree = endSession,
};
