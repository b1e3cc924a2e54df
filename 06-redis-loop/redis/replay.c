#include "replay.h"
#include "../stop.h"
#include "command.h"
#include "data/keyspace.h"
#include "log/aof.h"
#include "multi.h"
#include "table.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PIECE_SIZE (64 * 1024)

static command *findLoggedCommand(const sliceArray *arguments) {
    command *cmd = arguments->count ? lookupCommand(arguments->count, arguments->items) : NULL;
    return cmd && cmd->flags & CMD_LOGGED && arityFits(cmd, arguments->count) ? cmd : NULL;
}

/* Only commands that succeeded were logged, so none should fail. */
const char *replayCommand(client *c, const sliceArray *arguments) {
    c->command = findLoggedCommand(arguments);
    if (!c->command) return "not a command that belongs in the log";
    c->argc = arguments->count;
    c->argv = arguments->items;
    aof.replaying = true;
    if (shouldQueue(c))
        queueCommand(c);
    else
        call(c);
    aof.replaying = false;
    return c->failed ? "the command fails" : NULL;
}

void replayBytes(replayer *r, slice bytes) {
    client *c = &r->client;
    bufferAppend(&c->input, bytes);
    while (!r->damage) {
        parseResult result =
            parseRequest(&c->parser, c->input.bytes, c->input.length, FROM_FILE, &r->request);
        if (result == PARSE_NEEDS_MORE) return;
        r->damage =
            result == PARSE_ERROR ? "not valid RESP" : replayCommand(c, &r->request.arguments);
        if (r->damage) return;
        bufferConsume(&c->input, r->request.size);
        r->offset += r->request.size;
        if (c->multi == MULTI_NONE) r->safeOffset = r->offset;
    }
}

/* A length damaged into a large one swallows the rest of the file, and looks like a torn tail.
 * What gives it away is that the "tail" ends with a whole command. */
static bool endsWithCommand(buffer *tail, request *r) {
    for (size_t start = 2; start < tail->length; start++) {
        if (memcmp(tail->bytes + start - 2, "\r\n*", 3) != 0) continue;
        size_t length = tail->length - start;
        parser p = {0};
        if (parseRequest(&p, tail->bytes + start, length, FROM_FILE, r) == PARSE_DONE &&
            r->size == length && findLoggedCommand(&r->arguments))
            return true;
    }
    return false;
}

void finishReplay(replayer *r) {
    if (!r->damage && endsWithCommand(&r->client.input, &r->request))
        r->damage = "a length runs over the commands that follow";
    bufferClear(&r->client.input);
    bufferClear(&r->client.queued);
    free(r->request.arguments.items);
}

/* Turns the loop from inside one long job, so that clients hear -LOADING instead of nothing. */
static void processEventsWhileLoading(aeEventLoop *loop) {
    aeProcessEvents(loop,
                    AE_FILE_EVENTS | AE_DONT_WAIT | AE_CALL_BEFORE_SLEEP | AE_CALL_AFTER_SLEEP);
}

static slice readPiece(char piece[PIECE_SIZE], off_t from, off_t end) {
    size_t length = end - from < PIECE_SIZE ? end - from : PIECE_SIZE;
    ssize_t got = pread(aof.fd, piece, length, from);
    if (got != (ssize_t)length)
        die("cannot read %s: %s", aof.path.bytes, got == -1 ? strerror(errno) : "it has shrunk");
    return (slice){piece, length};
}

/* After a power cut a file can have its new length without its new bytes, which then read as
 * zeros. No whole command ends in a zero, so those at the end are never data. */
static off_t lengthWithoutZeros(off_t end) {
    while (end > 0) {
        char piece[PIECE_SIZE];
        slice last = readPiece(piece, end > PIECE_SIZE ? end - PIECE_SIZE : 0, end);
        for (; last.length > 0; last.length--, end--)
            if (last.bytes[last.length - 1] != 0) return end;
    }
    return 0;
}

static void replayPieces(aeEventLoop *loop, replayer *r, off_t end) {
    for (off_t from = 0; from < end && !r->damage && !stopReason(); from += PIECE_SIZE) {
        char piece[PIECE_SIZE];
        replayBytes(r, readPiece(piece, from, end));
        if (from + PIECE_SIZE < end) processEventsWhileLoading(loop);
    }
}

void loadAppendOnlyFile(aeEventLoop *loop) {
    if (aof.fd == -1) return;
    const char *path = aof.path.bytes;
    long long size = lseek(aof.fd, 0, SEEK_END);
    if (size == -1) die("cannot read %s: %s", path, strerror(errno));
    replayer r = {0};
    aof.loading = true;
    replayPieces(loop, &r, lengthWithoutZeros(size));
    finishReplay(&r);
    if (stopReason()) return; /* what was not read is no torn tail */

    if (r.damage)
        die("%s is damaged in the command at offset %lld: %s. Restore it from a backup, or cut it "
            "to %lld bytes and lose the rest",
            path, r.offset, r.damage, r.safeOffset);
    if (r.safeOffset < size) {
        logWarning("%s ends in an unfinished write: cutting off the %lld bytes from offset %lld",
                   path, size - r.safeOffset, r.safeOffset);
        if (ftruncate(aof.fd, r.safeOffset) == -1)
            die("cannot truncate %s: %s", path, strerror(errno));
    }
    aof.loading = false;
    say("Loaded %zu key%s from %s", keyspace.count, keyspace.count == 1 ? "" : "s", path);
}
