/* What no client can see or bring about from outside. */
#include "../../echo.h"
#include "../../net.h"
#include "../../options.h"
#include "../../redis/clients/blocking.h"
#include "unit.h"

#include <netinet/tcp.h>
#include <sys/resource.h>
#include <unistd.h>

static aeEventLoop *loop;
static int ours, peer;

/* Returns NULL if the client is turned away. */
static connection *acceptClient(int setSize) {
    options = (serverOptions){.maxClients = 1, .quiet = true, .timeout = 1000};
    loop = aeCreateEventLoop(setSize);
    socketAddress address;
    socklen_t size = makeAddress(&address, "127.0.0.1", 0);
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    peer = socket(AF_INET, SOCK_STREAM, 0);
    expectTrue(bind(listener, &address.any, size) == 0 && listen(listener, 1) == 0);
    expectEqual(getsockname(listener, &address.any, &size), 0);
    expectEqual(connect(peer, &address.any, size), 0);
    ours = accept(listener, NULL, NULL);
    connOpen(loop, ours, &echoProtocol);
    return listFirst(&openConnections);
}

static bool isOn(int level, int option) {
    int value = 0;
    socklen_t size = sizeof value;
    return getsockopt(ours, level, option, &value, &size) == 0 && value != 0;
}

TEST(socketOptions, "connOpen must tune each client's socket") {
    acceptClient(1024);
    expectTrue(isOn(IPPROTO_TCP, TCP_NODELAY));
    expectTrue(isOn(SOL_SOCKET, SO_KEEPALIVE));
}

TEST(noRoomInLoop, "a client that the loop cannot watch must be told so, and closed") {
    expectTrue(!acceptClient(1));
    expectEqual(aeWait(peer, AE_READABLE, 10000), AE_READABLE);
    char line[100] = "";
    expectTrue(read(peer, line, sizeof line - 1) > 0 && !strcmp(line, echoProtocol.refusal));
    expectEqual(close(ours), -1);
}

TEST(closing, "connClose must let go of the timer and the pending write, and do so only once") {
    connection *conn = acceptClient(1024);
    connWrite(conn, "unsent", 6);
    connClose(conn, "once");
    expectEqual(aeDeleteTimeEvent(loop, conn->idleTimer), AE_ERR);
    expectTrue(!listIsLinked(&conn->pendingNode));
    connClose(conn, "twice");
    expectEqual(connectionCount, 0);
}

/* Linux lets a writev of no pieces pass, but on a Mac it fails, and the client would be closed. */
TEST(nothingLeftPending, "once the write handler has sent it all, no write may be left pending") {
    static char bytes[16 << 20];
    connection *conn = acceptClient(1024);
    connWrite(conn, bytes, sizeof bytes);
    handleClientsWithPendingWrites();
    if (conn->output.length == 0) skipTest("this system's sockets hold too much to be filled");
    connWrite(conn, "more", 4);
    while (conn->output.length > 0) {
        recv(peer, bytes, sizeof bytes, MSG_DONTWAIT);
        aeProcessEvents(loop, AE_FILE_EVENTS | AE_DONT_WAIT);
    }
    expectTrue(!listIsLinked(&conn->pendingNode));
}

TEST(cannotWatchForRoom, "a client whose write handler cannot be installed must be closed") {
    static char bytes[16 << 20];
    connection *conn = acceptClient(1024);
    aeDeleteFileEvent(loop, ours, AE_READABLE);
    expectEqual(aeResizeSetSize(loop, 1), AE_OK);
    connWrite(conn, bytes, sizeof bytes);
    handleClientsWithPendingWrites();
    if (!conn->closed && conn->output.length == 0) skipTest("this system's sockets hold too much");
    expectTrue(conn->closed);
}

/* The timers' tables are large by then, so they cannot grow though small blocks are to be had. */
TEST(noMemoryForTimer, "a waiter that gets no timer must be closed, or it would wait for ever") {
#if !defined(__linux__) || defined(SANITIZED)
    skipTest("limiting memory needs Linux, and no sanitizer");
#endif
    client waiter = {.conn = acceptClient(1024)};
    for (int i = 1; i < 1 << 15; i++) aeCreateTimeEvent(loop, 1000, NULL, NULL, NULL);
    void *reserve = malloc(10000);
    expectEqual(setrlimit(RLIMIT_AS, &(struct rlimit){0, 0}), 0);
    while (aeCreateTimeEvent(loop, 1000, NULL, NULL, NULL) != AE_ERR) continue;
    free(reserve);
    blockForKeys(&waiter, 1, &(slice){"k", 1}, HEAD, 1000);
    expectTrue(waiter.conn->closed);
}
