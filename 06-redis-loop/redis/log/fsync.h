/* Waiting for the disk, here or on another thread. A file is always "ready", so the loop cannot
 * wait for a disk the way that it waits for a socket. */
#ifndef REDIS_FSYNC_H
#define REDIS_FSYNC_H

#include <stdbool.h>

/* Returns 0 once all that was written would outlast a power cut, or else an errno. */
int syncToDisk(int fd);
/* A file's name is in its folder, and is no safer than anything else until that is synced. */
int syncFolderToDisk(const char *path);

/* The last one must have been finished. Returns false if no thread could be started. */
bool startBackgroundFsync(int fd);
bool isBackgroundFsyncBusy(void);
/* Waits, if it is busy. Returns the fsync's errno, or 0. */
int finishBackgroundFsync(void);

/* If a newer file has taken its name, close() is what deletes a file, and that is slow. */
void closeInBackground(int fd);

#endif
