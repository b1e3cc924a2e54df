#include "aof.h"
#include "../base/clock.h"
#include "../protocol/encode.h"
#include "fsync.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

appendOnlyFile aof = {.fd = -1};
replicationStream stream;
static buffer unwritten;
static bool unsynced;
static enum { NO_TRANSACTION, TRANSACTION_BEGUN, TRANSACTION_LOGGED } transaction;

void openAppendOnlyFile(void) {
    signal(SIGXFSZ, SIG_IGN); /* at a file-size limit, get EFBIG and a chance to explain */
    bufferPrintf(&aof.path, "%s/appendonly.aof", options.dir);
    aof.fd = open(aof.path.bytes, O_RDWR | O_APPEND | O_CREAT, 0644);
    if (aof.fd == -1)
        die("cannot open %s: %s. Choose another --dir", aof.path.bytes, strerror(errno));

    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(aof.fd, F_SETLK, &lock) == -1)
        die("cannot lock %s: %s. Choose another --dir", aof.path.bytes,
            errno == EAGAIN || errno == EACCES ? "another server is using it" : strerror(errno));
    int error = syncFolderToDisk(options.dir);
    if (error) die("cannot sync %s: %s. Choose another --dir", options.dir, strerror(error));
}

static void append(int argc, const slice *argv) {
    if (aof.fd != -1) encodeArray(&unwritten, argc, argv);
    if (stream.hasReplicas) encodeArray(&stream.unsent, argc, argv);
    stream.lastWrite = stream.offset + stream.unsent.length;
}

void propagate(int argc, const slice *argv) {
    if ((aof.fd == -1 && !stream.hasReplicas) || aof.loading) return;
    if (transaction == TRANSACTION_BEGUN) { /* only now, so that one that only reads logs nothing */
        append(1, (slice[]){sliceOf("MULTI")});
        transaction = TRANSACTION_LOGGED;
    }
    append(argc, argv);
    trace("    propagate: %.*s", SHOWN(argv[0]));
}

void beginLoggedTransaction(void) {
    transaction = TRANSACTION_BEGUN;
}

void endLoggedTransaction(void) {
    if (transaction == TRANSACTION_LOGGED) propagate(1, (slice[]){sliceOf("EXEC")});
    transaction = NO_TRANSACTION;
}

/* Memory now holds changes that the file does not, and their replies are queued. Exiting here is
 * what keeps those from being sent. The next start cuts off whatever was half written. */
static void dieCannotLog(const char *action, int error) {
    die("cannot %s %s: %s. Stopping, so as not to acknowledge a write that is not logged", action,
        aof.path.bytes, strerror(error));
}

static void fsyncNow(const char *caller) {
    trace("    %s: fsync", caller);
    int error = syncToDisk(aof.fd);
    if (error) dieCannotLog("fsync", error);
    aof.fsyncs++;
    unsynced = false;
}

void flushAppendOnlyFile(void) {
    if (unwritten.length == 0) return;
    trace("    flushAppendOnlyFile: write %zu bytes", unwritten.length);
    while (unwritten.length > 0) {
        ssize_t written = write(aof.fd, unwritten.bytes, unwritten.length);
        if (written == -1 && errno != EINTR) dieCannotLog("write to", errno);
        if (written > 0) bufferConsume(&unwritten, written);
    }
    unsynced = true;
    if (options.appendFsync == FSYNC_ALWAYS) fsyncNow("flushAppendOnlyFile");
}

static void collectBackgroundFsync(void) {
    int error = finishBackgroundFsync();
    if (error) dieCannotLog("fsync", error);
}

void fsyncEverySecond(void) {
    static long long notBefore;
    if (options.appendFsync != FSYNC_EVERYSEC || isBackgroundFsyncBusy()) return;
    collectBackgroundFsync();
    if (!unsynced || readClock() < notBefore || !startBackgroundFsync(aof.fd)) return;
    trace("    fsyncEverySecond: fsync on another thread");
    aof.fsyncs++;
    unsynced = false;
    notBefore = now.ns + 1000 * AE_NS_PER_MS;
}

void closeAppendOnlyFile(void) {
    if (aof.fd == -1) return;
    flushAppendOnlyFile();
    collectBackgroundFsync();
    if (unsynced) fsyncNow("closeAppendOnlyFile");
    close(aof.fd);
    aof.fd = -1;
    bufferClear(&aof.path);
}
