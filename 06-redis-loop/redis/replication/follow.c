/* A replica runs its master's stream, and says how far it has got. */
#include "../base/clock.h"
#include "replication.h"

#include <stdlib.h>

/* The stream is a log with a few more commands in it. Returns what is wrong, or NULL. */
static const char *obey(const sliceArray *arguments) {
    if (arguments->count == 0) return "it is empty";
    slice name = arguments->items[0];
    if (sliceIsWord(name, "ping")) return NULL;
    if (sliceIsWord(name, "replconf")) {
        master.wantsAck = true;
        return NULL;
    }
    /* We have only database 0. SELECT is noted at once, even in a transaction, so that a write for
     * another database is refused before any of that transaction has run. */
    if (sliceIsWord(name, "select") && arguments->count == 2)
        return parseInteger(arguments->items[1], &master.database) ? NULL : "it names no database";
    if (master.database != 0 && !sliceIsWord(name, "multi"))
        return "it is for a database other than 0";
    return master.run(&master.client, arguments);
}

/* To pass over a command would be to drift from the master in silence, so we stop instead. */
void followStream(void) {
    client *c = &master.client;
    request r = {0};
    trace("    followStream: %zu bytes", c->input.length);
    while (master.state == LINK_UP) {
        parseResult result =
            parseRequest(&c->parser, c->input.bytes, c->input.length, FROM_FILE, &r);
        if (result == PARSE_NEEDS_MORE) break;
        const char *problem = result == PARSE_ERROR ? "not valid RESP" : obey(&r.arguments);
        slice name = result == PARSE_DONE && r.arguments.count ? r.arguments.items[0] : sliceOf("");
        if (problem) {
            dropLink(LINK_STOPPED, "cannot run its command '%.*s': %s", SHOWN(name), problem);
            startNewHistory(); /* part of a transaction may have run */
            break;
        }
        bufferConsume(&c->input, r.size);
        master.unfinished += r.size;
        if (c->multi != MULTI_NONE) continue; /* what is only queued does not count yet */
        stream.offset += master.unfinished;
        master.unfinished = 0;
    }
    free(r.arguments.items);
}

/* When asked, and once a second anyway. By now our own log has all that we vouch for. */
void acknowledgeMaster(void) {
    static long long lastAck;
    bool isDue = master.wantsAck || now.ns - lastAck >= 1000 * AE_NS_PER_MS;
    if (master.state != LINK_UP || !isDue) return;
    master.wantsAck = false;
    lastAck = now.ns;
    char offset[INTEGER_SIZE + 1];
    snprintf(offset, sizeof offset, "%lld", stream.offset);
    tellMaster("REPLCONF", "ACK", offset);
}
