#include "slowlog.h"
#include "../../address.h"
#include "../base/clock.h"
#include "../clients/reply.h"
#include "../protocol/encode.h"
#include "commands.h"
#include "monitor.h"

#define KEPT_ENTRIES 128
#define KEPT_ARGUMENTS 32
#define KEPT_BYTES 128

/* A ring, indexed by id. Each entry is kept as the RESP that SLOWLOG GET will send. */
static buffer entries[KEPT_ENTRIES];
static long long nextId;
static int entryCount;

static void encodeShortened(buffer *out, slice value) {
    buffer text = {0};
    bufferAppend(&text,
                 (slice){value.bytes, value.length < KEPT_BYTES ? value.length : KEPT_BYTES});
    if (value.length > KEPT_BYTES)
        bufferPrintf(&text, "... (%zu more bytes)", value.length - KEPT_BYTES);
    encodeBulk(out, bufferContents(&text));
    bufferClear(&text);
}

static void encodeArguments(buffer *out, const client *c) {
    int shown = c->argc > KEPT_ARGUMENTS ? KEPT_ARGUMENTS - 1 : c->argc;
    encodeHeader(out, '*', shown + (shown < c->argc));
    for (int i = 0; i < shown; i++) encodeShortened(out, visibleArgument(c, i));
    if (shown == c->argc) return;

    buffer rest = {0};
    bufferPrintf(&rest, "... (%d more arguments)", c->argc - shown);
    encodeBulk(out, bufferContents(&rest));
    bufferClear(&rest);
}

void slowlogPushIfSlow(const client *c, long long microseconds) {
    if (options.slowlogMicroseconds < 0 || microseconds < options.slowlogMicroseconds) return;
    buffer *entry = &entries[nextId % KEPT_ENTRIES];
    bufferClear(entry);
    encodeHeader(entry, '*', 6);
    encodeHeader(entry, ':', nextId++);
    encodeHeader(entry, ':', now.unixMs / 1000);
    encodeHeader(entry, ':', microseconds);
    encodeArguments(entry, c);
    addressText peer = describePeerAddress(c->conn->fd);
    encodeBulk(entry, sliceOf(peer.both));
    encodeShortened(entry, sliceOf(c->name ? c->name : ""));
    if (entryCount < KEPT_ENTRIES) entryCount++;
}

void slowlogGetCommand(client *c) {
    long long count = 10;
    if (c->argc > 3) {
        addReplyError(c, SUBCOMMAND_ERROR, SHOWN(c->argv[1]), "SLOWLOG");
    } else if (c->argc == 3 && (!parseInteger(c->argv[2], &count) || count < -1)) {
        addReplyError(c, "ERR count should be greater than or equal to -1");
    } else {
        if (count == -1 || count > entryCount) count = entryCount;
        addReplyArrayLength(c, count);
        for (int i = 1; i <= count; i++)
            addReply(c, bufferContents(&entries[(nextId - i) % KEPT_ENTRIES]));
    }
}

void slowlogLenCommand(client *c) {
    addReplyInteger(c, entryCount);
}

void slowlogResetCommand(client *c) {
    for (int i = 0; i < KEPT_ENTRIES; i++) bufferClear(&entries[i]);
    entryCount = 0;
    addReplyOk(c);
}
