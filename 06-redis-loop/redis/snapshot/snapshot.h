/* Snapshots: all the data at one moment, in one file. Nothing here knows of clients or replicas. */
#ifndef REDIS_SNAPSHOT_H
#define REDIS_SNAPSHOT_H

#include "../../ae/ae.h"
#include "rdb.h"

#include <sys/types.h>

/* draft.c. A draft is written under a temporary name, and takes its real one only when it is whole
 * and on the disk. The functions that return an int return 0 or an errno. */
typedef struct draft {
    FILE *file; /* NULL if there is none */
    buffer path, finalPath;
} draft;

int openDraft(draft *d, const char *name);
int syncDraft(draft *d);
int renameDraft(draft *d);
/* Syncs it, and then renames it. */
int publishDraft(draft *d);
/* Also removes the file, if it has not been renamed. */
void closeDraft(draft *d);

/* save.c */
typedef struct saveStatus {
    char problem[64];      /* why the last save failed, or "" */
    long long succeededAt; /* a date, in seconds */
} saveStatus;

extern saveStatus lastSave;
/* `problem` is NULL after a success. */
void noteSave(const char *problem);
/* Holds the loop until the file is on the disk. Returns whether it is. */
bool saveSnapshot(void);

/* child.c. `fd` is the finished snapshot, or -1 if it failed. It is closed after the call. */
typedef void snapshotEndProc(int fd);

typedef struct snapshotChild {
    pid_t pid;    /* 0 if there is none */
    int lifeline; /* reaches the end of input when the child exits */
    aeEventLoop *loop;
    draft draft;
    snapshotEndProc *onEnd; /* may be NULL */
    long long forkNs;
} snapshotChild;

extern snapshotChild child;
/* There must be no child already. */
bool startSnapshot(aeEventLoop *loop, snapshotEndProc *onEnd);
void abandonSnapshot(void);

/* load.c */
typedef struct adoption {
    const char *problem;      /* NULL if the snapshot is now our data */
    bool mayPass;             /* another copy of the same snapshot might have no problem */
    long long streamDatabase; /* as storeSnapshot returns it */
} adoption;

/* At start-up, if there is a snapshot and no log, or an empty log. Exits if it cannot be read. */
void loadSnapshot(void);
/* Makes a snapshot that has arrived our file, our data and our log. */
adoption adoptSnapshot(draft *d);

#endif
