/* A replica receives its master's snapshot: into a draft, as the bytes arrive. */
#include "../data/keyspace.h"
#include "replication.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

/* "+FULLRESYNC", the id of the master's history, and the offset at which the stream will start. */
void expectSnapshot(const char *line) {
    const char *id = strncmp(line, "+FULLRESYNC ", 12) == 0 ? line + 12 : "";
    bool hasId = strspn(id, "0123456789abcdef") == 40 && id[40] == ' ';
    long long offset;
    /* The offset will grow, and must not overflow. */
    if (!hasId || !parseInteger(sliceOf(id + 41), &offset) || offset < 0 ||
        offset > LLONG_MAX / 2) {
        dropLink(LINK_DOWN, "it answers PSYNC with '%.100s'", line);
        return;
    }
    memcpy(master.snapshotId, id, 40);
    master.snapshotOffset = offset;
    master.state = LINK_AWAITS_SNAPSHOT;
}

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
    startHeartbeat();
    adoption result = adoptSnapshot(&master.snapshot);
    closeDraft(&master.snapshot);
    stopHeartbeat();
    if (result.problem) {
        /* A disk may get room again. But if the snapshot holds what we lack, so will the next, and
         * each costs the master a fork. */
        dropLink(result.mayPass ? LINK_DOWN : LINK_STOPPED, "cannot %s its snapshot: %s",
                 result.mayPass ? "keep" : "use", result.problem);
        return;
    }
    say("Following %s:%d, from a snapshot of %zu key%s", master.host, master.port, keyspace.count,
        keyspace.count == 1 ? "" : "s");
    memcpy(stream.id, master.snapshotId, sizeof stream.id);
    stream.offset = master.snapshotOffset;
    master.database = result.streamDatabase;
    master.state = LINK_UP;
    master.problem[0] = '\0';
    master.wantsAck = true; /* after an end mark, the master sends no more until it hears from us */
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
