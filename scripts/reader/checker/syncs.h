/* Standing between the server and the disk. Nothing in a file shows whether it was synced, so Linux
 * is asked, through seccomp, to stop each fsync and fdatasync until we have seen it. */
#ifndef CHECKER_SYNCS_H
#define CHECKER_SYNCS_H

#include <stdatomic.h>

typedef enum SyncFate { SYNC_SUCCEEDS, SYNC_HANGS, SYNC_FAILS } SyncFate;

/* Watches the syncs of that file by servers that start from now on, or skips the check.
 * The path "" stands for every file. */
void watchSyncs(const char *path);
extern atomic_long syncCount, syncedSize; /* the file's size when the latest sync began */
/* It applies to those that hang already too. The sync of an empty file always succeeds. */
extern _Atomic SyncFate syncFate;

#endif
