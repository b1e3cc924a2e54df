#include "loop.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>

#define READ_WRITE (AE_READABLE | AE_WRITABLE)

aeEventLoop *aeCreateEventLoop(int setSize) {
    if (setSize < 1) {
        errno = EINVAL;
        return NULL;
    }
    aeEventLoop *loop = calloc(1, sizeof *loop);
    if (!loop) return NULL;
    loop->setSize = setSize;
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
    tellBackend(loop, fd, remaining);
    file->mask = remaining;
    /* The number may be reused within this turn, and its new owner must not get the old news. */
    file->ready &= remaining;
}

/* Notes what is ready before any handler runs, so that a handler's deletions can cancel it. */
static int pollFiles(aeEventLoop *loop, int timeoutMs) {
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
        bool ran = fire(loop, fd, AE_READABLE);
        ran |= fire(loop, fd, AE_WRITABLE);
        handled += ran;
    }
    return handled;
}

static int chooseTimeout(aeEventLoop *loop, int flags) {
    if (flags & AE_DONT_WAIT) {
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
    aeTrace(loop, "  sleep until a descriptor is ready");
    return -1;
}

int aeProcessEvents(aeEventLoop *loop, int flags) {
    if (!(flags & AE_ALL_EVENTS)) return 0;
    loop->turn++;
    aeTrace(loop, "turn %lld", loop->turn);

    int timeoutMs = chooseTimeout(loop, flags);
    if (!(flags & AE_FILE_EVENTS)) {
        poll(NULL, 0, timeoutMs); /* a ready descriptor that nobody handles must not wake us */
    } else if (pollFiles(loop, timeoutMs) == AE_ERR) {
        aeStop(loop); /* the next poll would fail as fast, and the one after it */
        return AE_ERR;
    }

    int handled = 0;
    if (flags & AE_FILE_EVENTS) handled += runFileEvents(loop);
    if (flags & AE_TIME_EVENTS) handled += aeRunTimers(loop);
    return handled;
}

void aeMain(aeEventLoop *loop) {
    loop->stop = false;
    while (!loop->stop) aeProcessEvents(loop, AE_ALL_EVENTS);
}

void aeStop(aeEventLoop *loop) {
    loop->stop = true;
}

void aeSetTraceProc(aeEventLoop *loop, aeTraceProc *proc) {
    loop->traceProc = proc;
}
