/* Where timers are kept, and found by id. */
#ifndef AE_TABLE_H
#define AE_TABLE_H

#include "ae.h"

#include <stdbool.h>

typedef struct aeTimer {
    aeTimeProc *proc;
    aeEventFinalizerProc *finalizer;
    void *clientData;
    long long nextFinished; /* an id */
} aeTimer;

/* A finished timer has been deleted, but is still running or waits for its finalizer. */
typedef enum aeTimerState { AE_UNUSED, AE_WAITING, AE_RUNNING, AE_FINISHED } aeTimerState;

/* All that deleting a timer needs, in 8 bytes, so that the tags of many timers fit in the cache. */
typedef struct aeTimerTag {
    aeTimerState state : 2;
    bool hasFinalizer : 1;
    long long id : 61;
} aeTimerTag;

/* All zeroes is an empty table. A timer's index is its id modulo `capacity`, with one exception:
 * two that meet when the table shrinks. Then the second looks for another place. */
typedef struct aeTimerTable {
    aeTimer *timers;
    aeTimerTag *tags; /* tags[i] is that of timers[i] */
    int capacity;     /* a power of two, and at least an eighth more than `count` */
    int count;
    int mostRetries; /* that any timer has needed to find its place */
    long long nextId;
} aeTimerTable;

/* Returns the new timer's id. */
long long aeTableAdd(aeTimerTable *table, aeTimeProc *proc, void *clientData,
                     aeEventFinalizerProc *finalizer);
/* Returns the timer's index, or -1. */
int aeTableFind(const aeTimerTable *table, long long id);
void aeTableRemove(aeTimerTable *table, int index);
/* Changes every index. Returns false, and changes nothing, if there is no memory. */
bool aeTableResize(aeTimerTable *table, int capacity);

#endif
