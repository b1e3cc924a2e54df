/* What a replica does with all that its master sends: first a snapshot, and then the stream. */
#include "../base/clock.h"
#include "replication.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool ackIsWanted;

/* "$" and a size; or, from a master that sends as it writes, "$EOF:" and what the end will be. */
void beginTransfer(const char *line) {
    bool hasMark = !strncmp(line, "$EOF:", 5) && strlen(line + 5) == sizeof master.endMark;
    if (hasMark) memcpy(master.endMark, line + 5, sizeof master.endMark);
    master.snapshotLeft = -1;
    if (!hasMark && (*line != '$' || !parseInteger(sliceOf(line + 1), &master.snapshotLeft) ||
                     master.snapshotLeft < 0)) {
        dropLink(LINK_DOWN, "it sends '%.100s' in place of a snapshot", line);
        return;
    }
    master.state = LINK_GETS_SNAPSHOT;
    int error = openDraft(&master.snapshot, options.snapshotName);
    if (error) dropLink(LINK_DOWN, "cannot keep its snapshot: %s", strerror(error));
}

static void finishTransfer(void) {
    const char *problem = adoptSnapshot(&master.snapshot);
    closeDraft(&master.snapshot);
    if (problem) { /* the next would be no better, and each costs the master a fork */
        dropLink(LINK_STOPPED, "cannot use its snapshot: %s", problem);
        return;
    }
    say("Following %s:%d, from a snapshot of %zu key%s", master.host, master.port, keyspace.count,
        keyspace.count == 1 ? "" : "s");
    master.state = LINK_UP;
    master.problem[0] = '\0';
    ackIsWanted = true; /* after an end mark, the master sends no more until it hears from us */
}

void receiveSnapshot(void) {
    buffer *input = &master.client.input;
    size_t markLength = master.snapshotLeft == -1 ? sizeof master.endMark : 0;
    if (input->length < markLength) return;
    size_t length = input->length - markLength; /* the last bytes may turn out to be the mark */
    if (!markLength && (long long)length > master.snapshotLeft) length = master.snapshotLeft;
    trace("    receiveSnapshot: %zu bytes", length);
    if (length > 0 && fwrite(input->bytes, 1, length, master.snapshot.file) < length) {
        dropLink(LINK_DOWN, "cannot keep its snapshot: %s", strerror(errno));
        return;
    }
    if (!markLength) master.snapshotLeft -= length;
    bool isWhole = markLength ? !memcmp(input->bytes + length, master.endMark, markLength)
                              : master.snapshotLeft == 0;
    bufferConsume(input, isWhole ? length + markLength : length);
    if (isWhole) finishTransfer();
}

/* The stream is a log with two more commands in it. Returns what is wrong, or NULL. */
static const char *obey(const sliceArray *arguments) {
    if (arguments->count == 0) return "it is empty";
    if (sliceIsWord(arguments->items[0], "ping")) return NULL;
    if (!sliceIsWord(arguments->items[0], "replconf")) return master.run(&master.client, arguments);
    ackIsWanted = true;
    return NULL;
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
    if (master.state != LINK_UP || (!ackIsWanted && now.ns - lastAck < 1000 * AE_NS_PER_MS)) return;
    ackIsWanted = false;
    lastAck = now.ns;
    char offset[INTEGER_SIZE + 1];
    snprintf(offset, sizeof offset, "%lld", stream.offset);
    tellMaster("REPLCONF", "ACK", offset);
}
