#include "fsync.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <unistd.h>

/* At one a second, a new thread each time costs nothing, and needs no queue or lock. */
static pthread_t thread;
static bool started;
static atomic_bool done;

int syncToDisk(int fd) {
#ifdef F_FULLFSYNC
    /* On macOS, fsync stops at the drive's cache. This goes on, where the file system can. */
    if (fcntl(fd, F_FULLFSYNC) == 0) return 0;
    if (errno != ENOTSUP && errno != ENOTTY && errno != EINVAL) return errno;
#endif
    return fsync(fd) == 0 ? 0 : errno;
}

int syncFolderToDisk(const char *path) {
    int folder = open(path, O_RDONLY);
    if (folder == -1) return errno;
    int error = syncToDisk(folder);
    close(folder);
    return error == EINVAL || error == EBADF ? 0 : error; /* not every system can sync a folder */
}

static void *runFsync(void *fd) {
    intptr_t error = syncToDisk((intptr_t)fd);
    done = true;
    return (void *)error;
}

bool startBackgroundFsync(int fd) {
    done = false;
    started = pthread_create(&thread, NULL, runFsync, (void *)(intptr_t)fd) == 0;
    return started;
}

bool isBackgroundFsyncBusy(void) {
    return started && !done;
}

int finishBackgroundFsync(void) {
    void *error = NULL;
    if (started) pthread_join(thread, &error);
    started = false;
    return (intptr_t)error;
}

static void *runClose(void *fd) {
    close((intptr_t)fd);
    return NULL;
}

void closeInBackground(int fd) {
    pthread_t closer;
    if (pthread_create(&closer, NULL, runClose, (void *)(intptr_t)fd) == 0)
        pthread_detach(closer);
    else
        close(fd);
}
