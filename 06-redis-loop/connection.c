#include "connection.h"
#include "capacity.h"
#include "log.h"
#include "net.h"
#include "traffic.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

list openConnections = EMPTY_LIST(openConnections);
int connectionCount;
static list pendingWrites = EMPTY_LIST(pendingWrites);
static list closedConnections = EMPTY_LIST(closedConnections);

static aeFileProc readFromClient, writeToClient;

void connClose(connection *conn, const char *reason) {
    if (conn->closed) return;
    conn->closed = true;
    conn->closeReason = "closed";
    connectionCount--;
    logClient("%d left: %s (%d connected)", conn->fd, reason, connectionCount);
    if (conn->idleTimer != AE_ERR) aeDeleteTimeEvent(conn->loop, conn->idleTimer);
    aeDeleteFileEvent(conn->loop, conn->fd, AE_READABLE | AE_WRITABLE);
    close(conn->fd);
    conn->fd = -1;
    outputClear(&conn->output);
    listRemove(&conn->pendingNode);
    listRemove(&conn->node);
    listAppend(&closedConnections, &conn->node, conn);
}

void connCloseAfterReply(connection *conn, const char *reason) {
    if (conn->closeReason) return;
    conn->closeReason = reason;
    if (conn->output.length == 0) connClose(conn, reason);
}

void freeClosedConnections(void) {
    for (connection *conn; (conn = listPop(&closedConnections));) {
        if (conn->protocol->onFree) conn->protocol->onFree(conn);
        free(conn);
    }
}

static void markActive(connection *conn) {
    if (options.timeout) conn->lastActive = aeNowNs();
}

/* The timer is not moved on every read. It keeps its old deadline, and if the client has spoken
 * by then, sleeps for the time that is left. */
static int dropIfIdle(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    connection *conn = clientData;
    if (conn->mayIdle && !conn->closeReason) markActive(conn);
    long long leftMs = options.timeout * 1000 - (aeNowNs() - conn->lastActive) / AE_NS_PER_MS;
    if (leftMs > 0) {
        trace("    dropIfIdle: client %d has %lld ms left", conn->fd, leftMs);
        return leftMs;
    }
    connClose(conn, "idle for too long");
    return AE_NOMORE;
}

static void startIdleTimer(connection *conn) {
    markActive(conn);
    conn->idleTimer = aeCreateTimeEvent(conn->loop, options.timeout * 1000, dropIfIdle, conn, NULL);
    if (conn->idleTimer == AE_ERR) connClose(conn, strerror(errno));
}

void connSetMayIdle(connection *conn, bool mayIdle) {
    conn->mayIdle = mayIdle;
    markActive(conn);
}

static void readFromClient(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(loop);
    AE_NOTUSED(fd);
    AE_NOTUSED(mask);
    connection *conn = clientData;
    conn->protocol->onReadable(conn);
}

size_t connRead(connection *conn, char *buffer, size_t size) {
    ssize_t length = readSome(conn->fd, buffer, size);
    if (length == -1 && !wouldBlock()) connClose(conn, strerror(errno));
    if (length == 0) {
        /* The end of input stays readable for ever, and replies may still be owed. */
        aeDeleteFileEvent(conn->loop, conn->fd, AE_READABLE);
        connCloseAfterReply(conn, "end of input");
    }
    if (length <= 0 || conn->closeReason) return 0;
    traffic.bytesRead += length;
    markActive(conn);
    return length;
}

bool connIsAlive(const connection *conn) {
    if (conn->closeReason) return false;
    char byte;
    ssize_t length = recv(conn->fd, &byte, 1, MSG_PEEK);
    return length > 0 || (length == -1 && (wouldBlock() || errno == EINTR));
}

void connWrite(connection *conn, const char *bytes, size_t length) {
    if (conn->closeReason || length == 0) return;
    if (!listIsLinked(&conn->pendingNode)) trace("    connWrite: client %d is pending", conn->fd);
    if (conn->output.length + length > conn->outputLimit)
        connClose(conn, "too much unsent output");
    else if (!outputAppend(&conn->output, bytes, length))
        connClose(conn, strerror(errno));
    else if (!listIsLinked(&conn->pendingNode))
        listAppend(&pendingWrites, &conn->pendingNode, conn);
}

/* Returns whether the connection is still open. */
static bool sendOutput(connection *conn, const char *caller) {
    ssize_t written = outputSend(&conn->output, conn->fd);
    if (written == -1) {
        connClose(conn, strerror(errno));
        return false;
    }
    trace("    %s: %zd bytes to client %d", caller, written, conn->fd);
    if (written > 0) markActive(conn);
    if (conn->output.length == 0 && conn->closeReason) connClose(conn, conn->closeReason);
    return !conn->closed;
}

static bool installWriteHandler(connection *conn) {
    trace("    installWriteHandler: the socket is full, with %zu bytes to go", conn->output.length);
    if (conn->protocol->pauseWhenFull) aeDeleteFileEvent(conn->loop, conn->fd, AE_READABLE);
    /* Without the barrier, the write handler would run straight after the read handler, and send
     * the replies that it had just queued along with the old ones. */
    int mask = conn->protocol->needsBarrier ? AE_WRITABLE | AE_BARRIER : AE_WRITABLE;
    return aeCreateFileEvent(conn->loop, conn->fd, mask, writeToClient, conn) == AE_OK;
}

static bool removeWriteHandler(connection *conn) {
    trace("    removeWriteHandler: all sent");
    aeDeleteFileEvent(conn->loop, conn->fd, AE_WRITABLE);
    listRemove(&conn->pendingNode);
    return aeCreateFileEvent(conn->loop, conn->fd, AE_READABLE, readFromClient, conn) == AE_OK;
}

static void writeToClient(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(loop);
    AE_NOTUSED(fd);
    AE_NOTUSED(mask);
    connection *conn = clientData;
    if (!sendOutput(conn, "writeToClient") || conn->output.length > 0) return;
    if (!removeWriteHandler(conn)) connClose(conn, strerror(errno));
}

/* A socket nearly always has room, so write first, and involve the loop only if it had none. */
void handleClientsWithPendingWrites(void) {
    for (connection *conn; (conn = listPop(&pendingWrites));) {
        if (aeGetFileEvents(conn->loop, conn->fd) & AE_WRITABLE) continue; /* known to be full */
        if (!sendOutput(conn, "handleClientsWithPendingWrites") || conn->output.length == 0)
            continue;
        if (!installWriteHandler(conn)) connClose(conn, strerror(errno));
    }
}

void connOpen(aeEventLoop *loop, int fd, const protocol *protocol) {
    if (connectionCount == options.maxClients) {
        refuseClient(fd, protocol->refusal, "--maxclients reached");
        return;
    }
    connection *conn = malloc(sizeof *conn);
    if (!conn || !setNonBlocking(fd) ||
        aeCreateFileEvent(loop, fd, AE_READABLE, readFromClient, conn) == AE_ERR) {
        refuseClient(fd, protocol->refusal, strerror(errno));
        free(conn);
        return;
    }
    *conn = (connection){.loop = loop,
                         .protocol = protocol,
                         .fd = fd,
                         .outputLimit = OUTPUT_LIMIT,
                         .idleTimer = AE_ERR};
    listAppend(&openConnections, &conn->node, conn);
    connectionCount++;
    tuneSocket(fd);
    logClient("%d connected from %s (%d connected)", fd, describePeerAddress(fd).both,
              connectionCount);
    if (protocol->onOpen) protocol->onOpen(conn);
    if (options.timeout) startIdleTimer(conn);
}
