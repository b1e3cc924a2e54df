/* While a replica loads a snapshot, its loop does not turn, and so it says nothing. A master drops
 * a replica that is silent for too long. So a thread sends blank lines, which a master ignores. */
#include "../../net.h"
#include "replication.h"

#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#define BEAT_MS 250

static pthread_t thread;
static int stopPipe[2]; /* closing its write end wakes the thread at once */
static bool started;

static void *beat(void *unused) {
    struct pollfd stop = {.fd = stopPipe[0], .events = POLLIN};
    struct iovec blankLine = {.iov_base = "\n", .iov_len = 1};
    while (poll(&stop, 1, BEAT_MS) <= 0) writeSome(master.fd, &blankLine, 1);
    return unused;
}

/* If it cannot start, we load in silence, which is usually short enough. */
void startHeartbeat(void) {
    if (pipe(stopPipe) == -1) return;
    started = pthread_create(&thread, NULL, beat, NULL) == 0;
    if (started) return;
    close(stopPipe[0]);
    close(stopPipe[1]);
}

void stopHeartbeat(void) {
    if (!started) return;
    close(stopPipe[1]);
    pthread_join(thread, NULL);
    close(stopPipe[0]);
    started = false;
}
