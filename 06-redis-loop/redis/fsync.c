#include "fsync.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <unistd.h>

/* At one a second, a new thread each time costs nothing, and needs no queue or lock. */
static pthread_t thread;
static bool started;
static atomic_bool done;

static void *runFsync(void *fd) {
    intptr_t error = fsync((intptr_t)fd) == -1 ? errno : 0;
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
