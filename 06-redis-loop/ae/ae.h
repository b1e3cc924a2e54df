/* An event loop. It watches descriptors and the clock, and calls the functions registered for them;
 * it knows nothing of sockets or servers. A loop belongs to one thread, and loops share nothing. */
#ifndef AE_H
#define AE_H

#define AE_OK 0
#define AE_ERR (-1)

/* What to watch a descriptor for. */
#define AE_NONE 0
#define AE_READABLE 1
#define AE_WRITABLE 2
#define AE_BARRIER 4 /* with AE_WRITABLE: run the write handler before the read handler */

/* What a call of aeProcessEvents should do. */
#define AE_FILE_EVENTS 1
#define AE_TIME_EVENTS 2
#define AE_ALL_EVENTS (AE_FILE_EVENTS | AE_TIME_EVENTS)
#define AE_DONT_WAIT 4
#define AE_CALL_BEFORE_SLEEP 8
#define AE_CALL_AFTER_SLEEP 16

#define AE_NOMORE (-1)
#define AE_NOTUSED(value) ((void)(value))

typedef struct aeEventLoop aeEventLoop;
typedef void aeFileProc(aeEventLoop *loop, int fd, void *clientData, int mask);
/* Returns the milliseconds until it should run again, or AE_NOMORE. */
typedef int aeTimeProc(aeEventLoop *loop, long long id, void *clientData);
typedef void aeEventFinalizerProc(aeEventLoop *loop, void *clientData);
typedef void aeBeforeSleepProc(aeEventLoop *loop);

/* The loop can watch descriptors 0 to setSize - 1. Returns NULL on failure, with errno set. */
aeEventLoop *aeCreateEventLoop(int setSize);
void aeDeleteEventLoop(aeEventLoop *loop);
char *aeGetApiName(void);
int aeGetSetSize(aeEventLoop *loop);
/* Fails, and changes nothing, if a watched descriptor would be left outside the set. */
int aeResizeSetSize(aeEventLoop *loop, int setSize);

/* Adds `mask` to what `fd` is watched for. A descriptor has one clientData: the last one given. */
int aeCreateFileEvent(aeEventLoop *loop, int fd, int mask, aeFileProc *proc, void *clientData);
/* Call this before closing the descriptor. It takes effect at once, even in mid-turn. */
void aeDeleteFileEvent(aeEventLoop *loop, int fd, int mask);
int aeGetFileEvents(aeEventLoop *loop, int fd);
void *aeGetFileClientData(aeEventLoop *loop, int fd);

/* Returns the timer's id, or AE_ERR. The finalizer, if any, runs once, however the timer ends. */
long long aeCreateTimeEvent(aeEventLoop *loop, long long ms, aeTimeProc *proc, void *clientData,
                            aeEventFinalizerProc *finalizer);
/* The finalizer runs later, never inside this call. AE_ERR if no live timer has that id. */
int aeDeleteTimeEvent(aeEventLoop *loop, long long id);

/* Runs one turn, and returns how many descriptors and timers it handled. A handler may call it too.
 * If polling fails, it stops the loop and returns AE_ERR, with errno set. */
int aeProcessEvents(aeEventLoop *loop, int flags);
/* Runs turns until one of them calls aeStop. */
void aeMain(aeEventLoop *loop);
void aeStop(aeEventLoop *loop);

/* Hooks that run once a turn, on either side of the poll. */
void aeSetBeforeSleepProc(aeEventLoop *loop, aeBeforeSleepProc *proc);
void aeSetAfterSleepProc(aeEventLoop *loop, aeBeforeSleepProc *proc);
/* While this is set, every turn polls without sleeping. */
void aeSetDontWait(aeEventLoop *loop, int dontWait);

/* Blocks on one descriptor. Returns the part of `mask` that is ready, 0 after `ms`, or AE_ERR. */
int aeWait(int fd, int mask, long long ms);

/* Not in Redis: has the loop narrate its turns, a line for each call of `proc`. */
typedef void aeTraceProc(const char *format, ...);
void aeSetTraceProc(aeEventLoop *loop, aeTraceProc *proc);

/* Not in Redis: the clock that timers go by. Changing the date does not move it. */
#define AE_NS_PER_MS 1000000LL
long long aeNowNs(void);

#endif
