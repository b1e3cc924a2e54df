/* Serving replicas. Each gets a snapshot, then the writes made since, then each turn's writes. */
#include "../base/clock.h"
#include "../base/memory.h"
#include "../log/fsync.h"
#include "../protocol/encode.h"
#include "replication.h"

#include <stdlib.h>
#include <unistd.h>

#define PIECE_SIZE (64 * 1024)
#define REPLICA_OUTPUT_LIMIT (256 << 20)

list replicas = EMPTY_LIST(replicas);

static void addReplica(client *c) {
    if (!stream.hasReplicas) startNewHistory(); /* the offset has not counted the writes so far */
    replica *r = c->replica = allocateZeroed(sizeof *r);
    *r = (replica){.conn = c->conn, .port = c->listeningPort, .acknowledged = -1};
    listAppend(&replicas, &r->node, r);
    stream.hasReplicas = true;
    c->conn->outputLimit = REPLICA_OUTPUT_LIMIT;
    connSetMayIdle(c->conn, true);
}

/* Whatever history the replica says that it has, it starts afresh. */
void psyncCommand(client *c) {
    long long offset;
    if (stream.isReplica)
        addReplyError(c, "ERR a replica of this server cannot have replicas");
    else if (!c->replica && getInteger(c, c->argv[2], &offset))
        addReplica(c);
}

void forgetReplica(client *c) {
    if (c->replica->state == GETS_SNAPSHOT) closeInBackground(c->replica->snapshotFd);
    outputClear(&c->replica->held);
    listRemove(&c->replica->node);
    free(c->replica);
    stream.hasReplicas = listFirst(&replicas) != NULL;
}

static void sendText(replica *r, buffer *text) {
    connWrite(r->conn, text->bytes, text->length);
    bufferClear(text);
}

/* By descriptor and not by name, since the name may belong to a newer file before all is sent. */
static void offerSnapshot(int fd) {
    FOR_EACH_REPLICA (r) {
        if (r->state != AWAITS_SNAPSHOT) continue;
        if (fd == -1 || (r->snapshotFd = dup(fd)) == -1) {
            connClose(r->conn, "no snapshot for this replica");
            continue;
        }
        buffer line = {0};
        bufferPrintf(&line, "$%lld\r\n", (long long)lseek(fd, 0, SEEK_END));
        sendText(r, &line);
        r->state = GETS_SNAPSHOT;
    }
}

/* The stream has just been handed out, so the snapshot ends exactly where the next bytes begin. */
static void forkForReplicas(aeEventLoop *loop) {
    bool isWanted = false;
    FOR_EACH_REPLICA (r) {
        if (r->state != WANTS_SNAPSHOT || r->conn->closed) continue;
        buffer line = {0};
        bufferPrintf(&line, "+FULLRESYNC %s %lld\r\n", replicationId(), stream.offset);
        sendText(r, &line);
        r->state = AWAITS_SNAPSHOT;
        isWanted = true;
    }
    if (isWanted) startSnapshot(loop, offerSnapshot);
}

static bool isReadyForPiece(const replica *r) {
    return r->state == GETS_SNAPSHOT && !r->conn->closeReason && r->conn->output.length == 0;
}

bool hasSnapshotToSend(void) {
    FOR_EACH_REPLICA (r)
        if (isReadyForPiece(r)) return true;
    return false;
}

/* One piece a turn, and only when the last has gone. So the socket sets the pace. */
static void sendPiece(replica *r) {
    char piece[PIECE_SIZE];
    ssize_t length = pread(r->snapshotFd, piece, sizeof piece, r->snapshotSent);
    trace("    sendPiece: %zd bytes of the snapshot for client %d", length, r->conn->fd);
    if (length == -1) connClose(r->conn, "cannot read the snapshot");
    if (length > 0) connWrite(r->conn, piece, length);
    r->snapshotSent += length;
    if (length != 0) return;

    closeInBackground(r->snapshotFd);
    r->state = ONLINE;
    r->conn->output = r->held;
    r->held = (outputQueue){0};
    stream.wantsAcks = true; /* and queueing that request is what gets the held writes sent */
}

static void sendStream(replica *r, slice bytes) {
    if (r->state == WANTS_SNAPSHOT || r->conn->closed) return;
    trace("    feedReplicas: %zu bytes %s client %d", bytes.length,
          r->state == ONLINE ? "to" : "held for", r->conn->fd);
    if (r->state == ONLINE)
        connWrite(r->conn, bytes.bytes, bytes.length);
    else if (r->held.length + bytes.length > REPLICA_OUTPUT_LIMIT ||
             !outputAppend(&r->held, bytes.bytes, bytes.length))
        connClose(r->conn, "too much unsent output");
}

void feedReplicas(aeEventLoop *loop) {
    FOR_EACH_REPLICA (r)
        if (isReadyForPiece(r)) sendPiece(r);
    if (stream.wantsAcks && stream.hasReplicas) {
        trace("    feedReplicas: GETACK");
        encodeArray(&stream.unsent, 3,
                    (slice[]){sliceOf("REPLCONF"), sliceOf("GETACK"), sliceOf("*")});
    }
    stream.wantsAcks = false;
    if (stream.unsent.length > 0) {
        FOR_EACH_REPLICA (r) sendStream(r, bufferContents(&stream.unsent));
        stream.offset += stream.unsent.length;
        bufferClear(&stream.unsent);
    }
    if (!child.pid) forkForReplicas(loop);
}

/* So that a replica can tell a quiet master from a dead one. Before its snapshot, a blank line. */
void pingReplicas(void) {
    static long long lastPing;
    if (!stream.hasReplicas) lastPing = now.ns;
    if (now.ns - lastPing < options.replTimeout * 1000 * AE_NS_PER_MS / 6) return;
    lastPing = now.ns;
    encodeArray(&stream.unsent, 1, (slice[]){sliceOf("PING")});
    FOR_EACH_REPLICA (r)
        if (r->state == WANTS_SNAPSHOT || r->state == AWAITS_SNAPSHOT) connWrite(r->conn, "\n", 1);
}
