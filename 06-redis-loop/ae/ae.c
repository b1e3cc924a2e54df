#include "loop.h"

#include <errno.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define READ_WRITE (AE_READABLE | AE_WRITABLE)

aeEventLoop *aeCreateEventLoop(int setSize) {
    if (setSize < 1) {
        errno = EINVAL;
        return NULL;
    }
    aeEventLoop *loop = calloc(1, sizeof *loop);
    if (!loop) return NULL;
    loop->setSize = loop->capacity = setSize;
    loop->files = calloc(setSize, sizeof *loop->files);
    loop->fired = calloc(setSize, sizeof *loop->fired);
    if (loop->files && loop->fired) loop->backend = aeBackendCreate();
    if (loop->backend) return loop;
    aeDeleteEventLoop(loop);
    return NULL;
}

void aeDeleteEventLoop(aeEventLoop *loop) {
    if (!loop) return;
    aeFreeTimers(loop); /* first, because finalizers may still use the loop */
    if (loop->backend) aeBackendFree(loop->backend);
    free(loop->files);
    free(loop->fired);
    free(loop);
}

int aeGetSetSize(aeEventLoop *loop) {
    return loop->setSize;
}

static bool growSet(aeEventLoop *loop, size_t capacity) {
    if (capacity > SIZE_MAX / sizeof *loop->files) { /* possible with 32 bits */
        errno = ENOMEM;
        return false;
    }
    aeFired *fired = realloc(loop->fired, capacity * sizeof *fired);
    if (!fired) return false;
    loop->fired = fired;
    aeFileEvent *files = realloc(loop->files, capacity * sizeof *files);
    if (!files) return false;
    memset(files + loop->capacity, 0, (capacity - loop->capacity) * sizeof *files);
    loop->files = files;
    loop->capacity = capacity;
    return true;
}

/* The arrays never shrink, because the caller may be a handler, in the middle of `fired`. */
int aeResizeSetSize(aeEventLoop *loop, int setSize) {
    bool fits = setSize >= 1;
    for (int fd = setSize; fits && fd < loop->setSize; fd++) fits = !loop->files[fd].mask;
    if (!fits) {
        errno = ERANGE;
        return AE_ERR;
    }
    if (setSize > loop->capacity && !growSet(loop, setSize)) return AE_ERR;
    loop->setSize = setSize;
    return AE_OK;
}

static bool inSet(const aeEventLoop *loop, int fd) {
    return fd >= 0 && fd < loop->setSize;
}

static int tellBackend(aeEventLoop *loop, int fd, int mask) {
    int oldMask = loop->files[fd].mask & READ_WRITE, newMask = mask & READ_WRITE;
    static const char *const uses[] = {"nothing", "reading", "writing", "reading and writing"};
    if (oldMask != newMask) aeTrace(loop, "    tellBackend: watch fd %d for %s", fd, uses[newMask]);
    return oldMask == newMask ? AE_OK : aeBackendWatch(loop->backend, fd, oldMask, newMask);
}

int aeCreateFileEvent(aeEventLoop *loop, int fd, int mask, aeFileProc *proc, void *clientData) {
    if (!inSet(loop, fd)) {
        errno = ERANGE;
        return AE_ERR;
    }
    aeFileEvent *file = &loop->files[fd];
    if (tellBackend(loop, fd, file->mask | mask) == AE_ERR) return AE_ERR;
    if (!file->mask && mask) loop->watchedCount++;
    file->mask |= mask;
    if (mask & AE_READABLE) file->readProc = proc;
    if (mask & AE_WRITABLE) file->writeProc = proc;
    file->clientData = clientData;
    return AE_OK;
}

void aeDeleteFileEvent(aeEventLoop *loop, int fd, int mask) {
    if (!inSet(loop, fd)) return;
    aeFileEvent *file = &loop->files[fd];
    int remaining = file->mask & ~mask;
    if (!(remaining & AE_WRITABLE)) remaining &= ~AE_BARRIER;
    tellBackend(loop, fd, remaining);
    if (file->mask && !remaining) loop->watchedCount--;
    file->mask = remaining;
    /* The number may be reused within this turn, and its new owner must not get the old news. */
    file->ready &= remaining;
}

int aeGetFileEvents(aeEventLoop *loop, int fd) {
    return inSet(loop, fd) ? loop->files[fd].mask : AE_NONE;
}

void *aeGetFileClientData(aeEventLoop *loop, int fd) {
    return aeGetFileEvents(loop, fd) ? loop->files[fd].clientData : NULL;
}

/* Notes what is ready before any handler runs, so that a handler's deletions can cancel it. */
static int pollFiles(aeEventLoop *loop, int timeoutMs) {
    /* A nested turn takes over from the outer one: what is still ready will be reported again. */
    for (int i = 0; i < loop->firedCount; i++) loop->files[loop->fired[i].fd].ready = AE_NONE;

    int count = aeBackendPoll(loop->backend, timeoutMs, loop->fired, loop->setSize);
    loop->firedCount = count == AE_ERR ? 0 : count;
    for (int i = 0; i < loop->firedCount; i++) {
        aeFileEvent *file = &loop->files[loop->fired[i].fd];
        file->ready |= loop->fired[i].mask & file->mask;
    }
    return count == AE_ERR && errno != EINTR ? AE_ERR : AE_OK;
}

/* Calls the handler for one direction, if that is still ready. Returns whether it did. */
static bool fire(aeEventLoop *loop, int fd, int direction) {
    aeFileEvent *file = &loop->files[fd];
    if (!(file->ready & direction)) return false;
    aeFileProc *proc = direction == AE_READABLE ? file->readProc : file->writeProc;
    /* One function registered for both directions hears of both in one call. */
    int mask = file->readProc == file->writeProc ? file->ready : direction;
    file->ready &= ~mask;

    static const char *const names[] = {"", "readable", "writable", "readable and writable"};
    aeTrace(loop, "  fd %d is %s", fd, names[mask]);
    proc(loop, fd, file->clientData, mask);
    return true;
}

static int runFileEvents(aeEventLoop *loop) {
    int handled = 0;
    for (int i = 0; i < loop->firedCount; i++) {
        int fd = loop->fired[i].fd;
        bool barrier = loop->files[fd].mask & AE_BARRIER;
        bool ran = fire(loop, fd, barrier ? AE_WRITABLE : AE_READABLE);
        ran |= fire(loop, fd, barrier ? AE_READABLE : AE_WRITABLE);
        handled += ran;
    }
    return handled;
}

static int chooseTimeout(aeEventLoop *loop, int flags) {
    if (flags & AE_DONT_WAIT || loop->dontWait) {
        aeTrace(loop, "  no sleep: told not to wait");
        return 0;
    }
    long long id;
    int timeoutMs = flags & AE_TIME_EVENTS ? aeTimeUntilNextTimer(loop, &id) : -1;
    if (timeoutMs != -1) {
        aeTrace(loop, "  sleep up to %d ms, for timer %lld", timeoutMs, id);
        return timeoutMs;
    }
    if (!(flags & AE_FILE_EVENTS)) return 0; /* nothing could end the sleep */
    if (!(flags & AE_TIME_EVENTS) && loop->watchedCount == 0) return 0;
    aeTrace(loop, "  sleep until a descriptor is ready");
    return -1;
}

static void runHook(aeEventLoop *loop, aeBeforeSleepProc *hook, const char *name) {
    if (!hook) return;
    aeTrace(loop, "  %s", name);
    hook(loop);
}

int aeProcessEvents(aeEventLoop *loop, int flags) {
    if (!(flags & AE_ALL_EVENTS)) return 0;
    loop->turn++;
    aeTrace(loop, "turn %lld", loop->turn);

    if (flags & AE_CALL_BEFORE_SLEEP) runHook(loop, loop->beforeSleep, "beforesleep");
    int timeoutMs = chooseTimeout(loop, flags); /* after the hook, which may arm a timer */
    if (!(flags & AE_FILE_EVENTS)) {
        poll(NULL, 0, timeoutMs); /* a ready descriptor that nobody handles must not wake us */
    } else if (pollFiles(loop, timeoutMs) == AE_ERR) {
        aeStop(loop); /* the next poll would fail as fast, and the one after it */
        return AE_ERR;
    }
    if (flags & AE_CALL_AFTER_SLEEP) runHook(loop, loop->afterSleep, "aftersleep");

    int handled = 0;
    if (flags & AE_FILE_EVENTS) handled += runFileEvents(loop);
    if (flags & AE_TIME_EVENTS) handled += aeRunTimers(loop);
    return handled;
}

void aeMain(aeEventLoop *loop) {
    loop->stop = false;
    while (!loop->stop)
        aeProcessEvents(loop, AE_ALL_EVENTS | AE_CALL_BEFORE_SLEEP | AE_CALL_AFTER_SLEEP);
}

void aeStop(aeEventLoop *loop) {
    loop->stop = true;
}

void aeSetBeforeSleepProc(aeEventLoop *loop, aeBeforeSleepProc *proc) {
    loop->beforeSleep = proc;
}

void aeSetAfterSleepProc(aeEventLoop *loop, aeBeforeSleepProc *proc) {
    loop->afterSleep = proc;
}

void aeSetDontWait(aeEventLoop *loop, int dontWait) {
    loop->dontWait = dontWait;
}

void aeSetTraceProc(aeEventLoop *loop, aeTraceProc *proc) {
    loop->traceProc = proc;
}
