/* Commands about the server as a whole. */
#include "../../address.h"
#include "../../stop.h"
#include "../base/glob.h"
#include "../clients/reply.h"
#include "../protocol/encode.h"
#include "arguments.h"
#include "commands.h"

#include <time.h>

static char clientState(const client *c) {
    if (listIsLinked(&c->monitorNode)) return 'O';
    if (c->blocked) return 'b';
    return c->multi == MULTI_NONE ? 'N' : 'x';
}

static const char *orEmpty(const char *text) {
    return text ? text : "";
}

static void describeClient(buffer *out, const client *c) {
    int events = aeGetFileEvents(c->conn->loop, c->conn->fd);
    bufferPrintf(out, "id=%lld addr=%s fd=%d name=%s flags=%c db=0 ", c->id,
                 describePeerAddress(c->conn->fd).both, c->conn->fd, orEmpty(c->name),
                 clientState(c));
    bufferPrintf(out, "qbuf=%zu omem=%zu events=%s%s ", c->input.length, c->conn->output.length,
                 events & AE_READABLE ? "r" : "", events & AE_WRITABLE ? "w" : "");
    bufferPrintf(out, "cmd=%s resp=%d lib-name=%s lib-ver=%s\n",
                 c->command ? c->command->name : "NULL", c->resp, orEmpty(c->libraryName),
                 orEmpty(c->libraryVersion));
}

void clientListCommand(client *c) {
    if (c->argc > 2) {
        addReplyError(c, SYNTAX_ERROR);
        return;
    }
    buffer text = {0};
    for (listNode *node = openConnections.next; node != &openConnections; node = node->next) {
        const connection *conn = node->owner;
        if (conn->protocol == c->conn->protocol) describeClient(&text, conn->state);
    }
    addReplyVerbatim(c, bufferContents(&text));
    bufferClear(&text);
}

/* Empty if it was not asked for. A name given in full goes back as the client spelt it. */
static slice requestedName(const client *c, const char *name) {
    for (int i = 2; i < c->argc; i++) {
        if (sliceIsWord(c->argv[i], name)) return c->argv[i];
        if (globMatches(c->argv[i], sliceOf(name))) return sliceOf(name);
    }
    return sliceOf("");
}

void configGetCommand(client *c) {
    static const char *const policies[] = {"always", "everysec", "no"};
    const struct {
        const char *name, *text; /* if there is no text, the number is the value */
        long long number;
    } settings[] = {
        {"appendfsync", policies[options.appendFsync], 0},
        {"appendonly", options.appendOnly ? "yes" : "no", 0},
        {"client-query-buffer-limit", NULL, options.queryBufferLimit},
        {"databases", NULL, 1},
        {"dbfilename", options.snapshotName, 0},
        {"dir", options.dir, 0},
        {"hz", NULL, options.hz},
        {"maxclients", NULL, options.maxClients},
        {"port", NULL, options.redisPort},
        {"save", "", 0},
        {"slowlog-log-slower-than", NULL, options.slowlogMicroseconds},
        {"timeout", NULL, options.timeout},
        {"unixsocket", orEmpty(options.unixSocket), 0},
    };
    buffer pairs = {0};
    int count = 0;
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        slice name = requestedName(c, settings[i].name);
        if (name.length == 0) continue;
        char room[INTEGER_SIZE];
        encodeBulk(&pairs, name);
        encodeBulk(&pairs, settings[i].text ? sliceOf(settings[i].text)
                                            : formatInteger(room, settings[i].number));
        count++;
    }
    addReplyMapLength(c, count);
    addReply(c, bufferContents(&pairs));
    bufferClear(&pairs);
}

/* Holds the loop on purpose, to show what any slow command does. A signal cuts it short. */
static void debugSleep(client *c) {
    long long ms;
    if (parseSeconds(c->argv[2], &ms) && ms > 0)
        nanosleep(&(struct timespec){ms / 1000, ms % 1000 * AE_NS_PER_MS}, NULL);
    addReplyOk(c);
}

/* As in Redis, its subcommands are not in the table, so a wrong one does not doom a MULTI. */
void debugCommand(client *c) {
    if (c->argc == 3 && sliceIsWord(c->argv[1], "sleep")) {
        debugSleep(c);
    } else if (c->argc == 2 && sliceIsWord(c->argv[1], "help")) {
        addReplyArrayLength(c, 1);
        addReplyStatus(c, "sleep");
    } else {
        addReplyError(c, SUBCOMMAND_ERROR, SHOWN(c->argv[1]), "DEBUG");
    }
}

static bool hasWord(const client *c, const char *word) {
    for (int i = 1; i < c->argc; i++)
        if (sliceIsWord(c->argv[i], word)) return true;
    return false;
}

/* Success has no reply. The client learns of it by being hung up on, when all is safe. */
void shutdownCommand(client *c) {
    for (int i = 1; i < c->argc; i++) {
        slice word = c->argv[i];
        if (sliceIsWord(word, "nosave") || sliceIsWord(word, "save") || sliceIsWord(word, "now") ||
            sliceIsWord(word, "force"))
            continue;
        addReplyError(c, SYNTAX_ERROR);
        return;
    }
    if (hasWord(c, "save") && !saveBeforeStopping() && !hasWord(c, "force")) {
        addReplyError(c, "ERR Errors trying to SHUTDOWN. Check logs.");
        return;
    }
    requestStop(c->conn->loop, "SHUTDOWN");
}
