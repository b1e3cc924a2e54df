/* Echo and Redis on one loop. This file says what happens when: start here. */
#include "banner.h"
#include "capacity.h"
#include "echo.h"
#include "listener.h"
#include "log.h"
#include "redis/redis.h"
#include "stop.h"
#include "traffic.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

/* The order is a promise: whatever changes data comes before the log, and the log before any
 * reply. So no reply tells of a write that a crash could lose. */
static void beforeSleep(aeEventLoop *loop) {
    activeExpireCycle(EXPIRE_FAST);
    wakeClientsInWait();
    resumeClients();
    flushAppendOnlyFile();
    feedReplicas(loop);
    acknowledgeMaster();
    handleClientsWithPendingWrites();
    freeClosedConnections();
    aeSetDontWait(loop, hasClientsToResume() || hasExpiryBacklog() || hasSnapshotToSend());
    noteFallingAsleep();
}

static void afterSleep(aeEventLoop *loop) {
    AE_NOTUSED(loop);
    noteWakingUp();
}

static int serverCron(aeEventLoop *loop, long long id, void *clientData) {
    AE_NOTUSED(loop);
    AE_NOTUSED(id);
    AE_NOTUSED(clientData);
    activeExpireCycle(EXPIRE_SLOW);
    rehashKeyspace();
    fsyncEverySecond();
    pingReplicas();
    tendLink();
    sampleTraffic();
    trace("    serverCron: %d connected, %lld bytes a second", connectionCount,
          traffic.bytesPerSecond);
    return 1000 / options.hz;
}

static aeEventLoop *createLoop(void) {
    aeEventLoop *loop = aeCreateEventLoop(descriptorsNeeded());
    if (!loop || aeCreateTimeEvent(loop, 0, serverCron, NULL, NULL) == AE_ERR)
        die("cannot set up the loop: %s", strerror(errno));
    aeSetBeforeSleepProc(loop, beforeSleep);
    aeSetAfterSleepProc(loop, afterSleep);
    if (options.trace) aeSetTraceProc(loop, logTrace);
    return loop;
}

static void openListeners(aeEventLoop *loop) {
    options.port = listenOnPort(loop, options.port, "--port", &echoProtocol);
    options.redisPort = listenOnPort(loop, options.redisPort, "--redis-port", &redisProtocol);
    if (options.unixSocket) listenOnPath(loop, options.unixSocket, &redisProtocol);
}

/* The keys are not freed. That takes time for each one, and exiting gives them all back at once. */
static void shutDown(aeEventLoop *loop) {
    /* The last turn has had no beforesleep, so its replies are still owed. */
    resumeClients();
    closeAppendOnlyFile();
    feedReplicas(loop);
    abandonSnapshot();
    closeLink(LINK_STOPPED);
    /* Whoever finds the port free may start the next server, so our files must be finished. */
    closeListeners(loop);
    handleClientsWithPendingWrites();
    while (listFirst(&openConnections)) connClose(listFirst(&openConnections), "server stopping");
    freeClosedConnections();
    aeDeleteEventLoop(loop);
    say("Stopped by %s. Read %lld bytes, at most %lld a second", stopReason(), traffic.bytesRead,
        traffic.peakBytesPerSecond);
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    aeEventLoop *loop = createLoop();
    watchStopSignals(loop);
    initRedis();
    openListeners(loop);

    keepSpareDescriptor();
    raiseDescriptorLimit();
    say("Stage 06: echo and Redis on the whole event loop (%s)", aeGetApiName());
    announceListeners();
    loadAppendOnlyFile(loop);
    loadSnapshot();
    if (!stopReason()) aeMain(loop);
    if (!stopReason()) die("the loop failed: %s", strerror(errno));
    shutDown(loop);
    return 0;
}
