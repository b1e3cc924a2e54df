#include "multi.h"
#include "base/clock.h"
#include "clients/reply.h"
#include "command.h"
#include "commands/monitor.h"
#include "log/aof.h"
#include "protocol/encode.h"
#include "table.h"

#include <stdlib.h>
#include <string.h>

bool shouldQueue(const client *c) {
    return c->multi != MULTI_NONE && !(c->command->flags & CMD_NO_QUEUE);
}

/* A copy, because argv points into input that is about to be consumed. */
void queueCommand(client *c) {
    if (c->multi == MULTI_QUEUEING) encodeArray(&c->queued, c->argc, c->argv);
    c->queuedCount++;
    addReplyStatus(c, "QUEUED");
}

static void endTransaction(client *c) {
    bufferClear(&c->queued);
    c->queuedCount = 0;
    c->multi = MULTI_NONE;
}

void abortTransaction(client *c, const char *why) {
    endTransaction(c);
    if (!strncmp(why, "ERR ", 4)) why += 4;
    addReplyError(c, "EXECABORT Transaction discarded because of: %s", why);
    feedMonitors(c); /* they saw it begin */
}

void multiCommand(client *c) {
    if (c->multi != MULTI_NONE) {
        addReplyError(c, "ERR MULTI calls can not be nested");
        return;
    }
    c->multi = MULTI_QUEUEING;
    addReplyOk(c);
}

void discardCommand(client *c) {
    if (c->multi == MULTI_NONE) {
        addReplyError(c, "ERR DISCARD without MULTI");
        return;
    }
    endTransaction(c);
    addReplyOk(c);
}

static void callQueuedCommands(client *c) {
    const slice *execArgv = c->argv;
    parser p = {0};
    request r = {0};
    while (parseRequest(&p, c->queued.bytes, c->queued.length, FROM_CLIENT, &r) == PARSE_DONE) {
        c->argc = r.arguments.count;
        c->argv = r.arguments.items;
        c->command = lookupCommand(c->argc, c->argv);
        call(c);
        if (c->failed && !c->conn) break; /* in a replay, what follows would run on wrong data */
        bufferConsume(&c->queued, r.size);
    }
    free(r.arguments.items);
    c->argc = 1;
    c->argv = execArgv;
    c->command = findCommand(execArgv[0]);
}

static void runTransaction(client *c) {
    c->multi = MULTI_RUNNING;
    addReplyArrayLength(c, c->queuedCount);
    now.dateFrozen = true; /* or a key could expire between two of the commands */
    beginLoggedTransaction();
    callQueuedCommands(c);
    endLoggedTransaction();
    now.dateFrozen = false;
}

void execCommand(client *c) {
    if (c->multi == MULTI_NONE)
        addReplyError(c, "ERR EXEC without MULTI");
    else if (c->multi == MULTI_DOOMED)
        addReplyError(c, "EXECABORT Transaction discarded because of previous errors.");
    else
        runTransaction(c);
    endTransaction(c);
}
