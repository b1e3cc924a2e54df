#include "command.h"
#include "base/clock.h"
#include "clients/blocking.h"
#include "clients/reply.h"
#include "commands/monitor.h"
#include "commands/slowlog.h"
#include "log/aof.h"
#include "multi.h"
#include "table.h"

#include <ctype.h>
#include <string.h>

long long commandsProcessed;

void call(client *c) {
    command *cmd = c->command;
    if (options.trace && c->conn) traceCommand(c);
    long long start = now.ns;
    cmd->proc(c);
    if (c->changedData) propagate(c->argc, c->argv);
    c->changedData = false;
    if (!c->conn) return; /* replay is not news */

    long long duration = readClock() - start;
    cmd->calls++;
    cmd->totalNs += duration;
    commandsProcessed++;
    if (!(cmd->flags & CMD_NO_SLOWLOG)) slowlogPushIfSlow(c, duration / 1000);
    if (!(cmd->flags & CMD_ADMIN)) feedMonitors(c);
}

static void explainUnknownSubcommand(const client *c, buffer *why) {
    bufferPrintf(why, "ERR unknown subcommand '%.*s'. Try ", SHOWN(c->argv[1]));
    for (const char *letter = findCommand(c->argv[0])->name; *letter; letter++)
        bufferPrintf(why, "%c", toupper((unsigned char)*letter));
    bufferPrintf(why, " HELP.");
}

static void explainUnknownCommand(const client *c, buffer *why) {
    bufferPrintf(why, "ERR unknown command '%.*s', with args beginning with: ", SHOWN(c->argv[0]));
    size_t limit = why->length + 128;
    for (int i = 1; i < c->argc && why->length < limit; i++) {
        slice argument = c->argv[i];
        if (argument.length > limit - why->length) argument.length = limit - why->length;
        bufferPrintf(why, "'%.*s' ", SHOWN(argument));
    }
}

/* Leaves `why` empty if the command may run. The order of the checks is Redis's. */
static void findObjection(const client *c, buffer *why) {
    const command *cmd = c->command;
    if (!cmd && findCommand(c->argv[0]))
        explainUnknownSubcommand(c, why);
    else if (!cmd)
        explainUnknownCommand(c, why);
    else if (!arityFits(cmd, c->argc))
        bufferPrintf(why, ARITY_ERROR, cmd->name);
    else if (!c->authenticated && !(cmd->flags & CMD_NO_AUTH))
        bufferPrintf(why, "NOAUTH Authentication required.");
    else if (c->multi != MULTI_NONE && cmd->flags & CMD_NO_MULTI)
        bufferPrintf(why, "ERR Command not allowed inside a transaction");
    else if (stream.isReplica && cmd->flags & CMD_CHANGES)
        bufferPrintf(why, "READONLY You can't write against a read only replica.");
    else if (aof.loading && cmd->flags & (CMD_KEYS | CMD_AFTER_LOAD))
        bufferPrintf(why, "LOADING Redis is loading the dataset in memory");
    else if (listIsLinked(&c->monitorNode) && cmd->flags & CMD_KEYS)
        bufferPrintf(why, "ERR Replica can't interact with the keyspace");
}

/* A web page can make a browser send a request here, and its body would read as commands. */
static bool looksLikeHttp(const client *c) {
    if (sliceIsWord(c->argv[0], "post") || sliceIsWord(c->argv[0], "host:")) return true;
    return c->argc == 3 && c->argv[2].length >= 5 && !memcmp(c->argv[2].bytes, "HTTP/", 5);
}

static void rejectCommand(client *c, const char *why) {
    /* Only the error's code is traced: the rest may quote a password. */
    trace("    processCommand: refused with %.*s", (int)strcspn(why, " "), why);
    if ((!c->command || !arityFits(c->command, c->argc)) && looksLikeHttp(c))
        connCloseAfterReply(c->conn, "sent HTTP");
    else if (c->command && c->command->proc == execCommand)
        abortTransaction(c, why);
    else
        addReplyError(c, "%s", why);
    if (c->multi == MULTI_QUEUEING) c->multi = MULTI_DOOMED;
}

void processCommand(client *c) {
    c->command = lookupCommand(c->argc, c->argv);
    buffer why = {0};
    findObjection(c, &why);
    if (why.length > 0) {
        rejectCommand(c, why.bytes);
        bufferClear(&why);
    } else if (shouldQueue(c)) {
        trace("    processCommand: %s queued", c->command->name);
        queueCommand(c);
    } else {
        call(c);
        serveBlockedClients();
    }
}
