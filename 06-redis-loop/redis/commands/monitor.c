#include "monitor.h"
#include "../../address.h"
#include "../base/clock.h"
#include "../clients/reply.h"
#include "commands.h"

#include <string.h>

#define TRACED_ARGUMENTS 8
#define TRACED_BYTES 40

static list monitors = EMPTY_LIST(monitors);

slice visibleArgument(const client *c, int index) {
    return index > 0 && c->command->flags & CMD_SECRET ? sliceOf("(redacted)") : c->argv[index];
}

/* Printable ASCII only, in the form that an inline request would take. */
static void appendQuoted(buffer *out, slice text) {
    static const char special[] = "\"\\\n\r\t\a\b", letters[] = "\"\\nrtab",
                      hex[] = "0123456789abcdef";
    bufferAppend(out, sliceOf(" \""));
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = text.bytes[i];
        const char *found = memchr(special, byte, sizeof special - 1);
        if (found)
            bufferAppend(out, (slice){(char[]){'\\', letters[found - special]}, 2});
        else if (byte < ' ' || byte > '~')
            bufferAppend(out, (slice){(char[]){'\\', 'x', hex[byte / 16], hex[byte % 16]}, 4});
        else
            bufferAppend(out, (slice){text.bytes + i, 1});
    }
    bufferAppend(out, sliceOf("\""));
}

void monitorCommand(client *c) {
    if (c->multi == MULTI_RUNNING) {
        addReplyError(c, "ERR MONITOR isn't allowed for DENY BLOCKING client");
    } else if (!listIsLinked(&c->monitorNode)) {
        listAppend(&monitors, &c->monitorNode, c);
        connSetMayIdle(c->conn, true);
        addReplyOk(c);
    }
}

void feedMonitors(const client *c) {
    if (!listFirst(&monitors)) return;
    long long unixUs = (now.ns + now.unixOffsetNs) / 1000;
    buffer line = {0};
    bufferPrintf(&line, "+%lld.%06lld [0 %s]", unixUs / 1000000, unixUs % 1000000,
                 describePeerAddress(c->conn->fd).both);
    for (int i = 0; i < c->argc; i++) appendQuoted(&line, visibleArgument(c, i));
    bufferAppend(&line, sliceOf("\r\n"));
    for (listNode *node = monitors.next; node != &monitors; node = node->next)
        addReply(node->owner, bufferContents(&line));
    bufferClear(&line);
}

void traceCommand(const client *c) {
    buffer line = {0};
    for (int i = 0; i < c->argc && i < TRACED_ARGUMENTS; i++) {
        slice argument = visibleArgument(c, i);
        bool cut = argument.length > TRACED_BYTES;
        appendQuoted(&line, (slice){argument.bytes, cut ? TRACED_BYTES : argument.length});
        if (cut) bufferAppend(&line, sliceOf("..."));
    }
    trace("    call:%.*s%s", (int)line.length, line.bytes,
          c->argc > TRACED_ARGUMENTS ? " ..." : "");
    bufferClear(&line);
}
