/* A replica's events. Here the server is the client, and it still may not wait: it does a little
 * for each event, and master.state says what it was doing. */
#include "../../net.h"
#include "../base/clock.h"
#include "replication.h"

#include <errno.h>
#include <string.h>

#define SECOND (1000 * AE_NS_PER_MS)

static void readFromMaster(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(loop);
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    char bytes[4 * READ_SIZE];
    ssize_t length = readSome(fd, bytes, sizeof bytes);
    if (length == -1 && wouldBlock()) return;
    if (length <= 0) {
        dropLink(LINK_DOWN, "%s", length == 0 ? "it has hung up" : strerror(errno));
        return;
    }
    bufferAppend(&master.client.input, (slice){bytes, length});
    /* One read may hold the end of one phase and the start of the next, so each gets its turn. */
    takeLines(&master.client.input);
    if (master.state == LINK_GETS_SNAPSHOT) receiveSnapshot();
    if (master.state == LINK_UP) followStream();
    master.lastHeard = readClock(); /* afterwards, since loading a snapshot can take long */
}

/* The socket becomes writable when the attempt is over, whichever way. SO_ERROR says which. */
static void onConnected(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    int error = 0;
    socklen_t size = sizeof error;
    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size);
    aeDeleteFileEvent(loop, fd, AE_WRITABLE);
    if (error || aeCreateFileEvent(loop, fd, AE_READABLE, readFromMaster, NULL) == AE_ERR)
        dropLink(LINK_DOWN, "%s", strerror(error ? error : errno));
    else
        startHandshake();
}

void connectToMaster(void) {
    socketAddress address;
    socklen_t size = makeAddress(&address, master.host, master.port);
    master.fd = socket(address.any.sa_family, SOCK_STREAM, 0);
    master.state = LINK_CONNECTING;
    master.lastHeard = now.ns;
    trace("    connectToMaster: fd %d", master.fd);
    if (master.fd != -1) tuneSocket(master.fd);
    if (master.fd == -1 || !setNonBlocking(master.fd) ||
        (connect(master.fd, &address.any, size) == -1 && errno != EINPROGRESS) ||
        aeCreateFileEvent(master.loop, master.fd, AE_WRITABLE, onConnected, NULL) == AE_ERR)
        dropLink(LINK_DOWN, "%s", strerror(errno));
}

/* For the cron. An answer that never comes is no event, so only a timer can notice it. */
void tendLink(void) {
    long long silence = now.ns - master.lastHeard;
    if (master.state == LINK_DOWN && silence >= SECOND)
        connectToMaster();
    else if (master.fd != -1 && silence > options.replTimeout * SECOND)
        dropLink(LINK_DOWN, "no word for %d seconds", options.replTimeout);
}
