/* One fsync at a time, off the loop's thread. A file is always "ready", so the loop cannot wait
 * for a disk the way that it waits for a socket. */
#ifndef REDIS_FSYNC_H
#define REDIS_FSYNC_H

#include <stdbool.h>

/* The last one must have been finished. Returns false if no thread could be started. */
bool startBackgroundFsync(int fd);
bool isBackgroundFsyncBusy(void);
/* Waits, if it is busy. Returns the fsync's errno, or 0. */
int finishBackgroundFsync(void);

#endif
