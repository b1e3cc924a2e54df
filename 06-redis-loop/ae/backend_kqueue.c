/* macOS and the BSDs. Like epoll, but reading and writing are separate "filters": each is added,
 * deleted and reported on its own. */
#include "backend.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

#include <sys/event.h> /* on some BSDs this needs sys/types.h before it */

/* Whatever does not fit is first in line at the next poll. */
#define EVENTS_PER_POLL 1024

struct aeBackend {
    int kqueueFd;
    struct kevent events[EVENTS_PER_POLL];
};

char *aeGetApiName(void) {
    return "kqueue";
}

aeBackend *aeBackendCreate(void) {
    aeBackend *backend = malloc(sizeof *backend);
    if (!backend) return NULL;
    backend->kqueueFd = kqueue();
    if (backend->kqueueFd != -1) return backend;
    free(backend);
    return NULL;
}

void aeBackendFree(aeBackend *backend) {
    close(backend->kqueueFd);
    free(backend);
}

/* Leaves alone a filter that is not changing: deleting one that was never added is an error. */
static int changeFilter(aeBackend *backend, int fd, int direction, int oldMask, int newMask) {
    if ((oldMask & direction) == (newMask & direction)) return AE_OK;
    int filter = direction == AE_READABLE ? EVFILT_READ : EVFILT_WRITE;
    struct kevent change;
    EV_SET(&change, fd, filter, newMask & direction ? EV_ADD : EV_DELETE, 0, 0, 0);
    return kevent(backend->kqueueFd, &change, 1, NULL, 0, NULL) == -1 ? AE_ERR : AE_OK;
}

int aeBackendWatch(aeBackend *backend, int fd, int oldMask, int newMask) {
    if (changeFilter(backend, fd, AE_READABLE, oldMask, newMask) == AE_ERR) return AE_ERR;
    if (changeFilter(backend, fd, AE_WRITABLE, oldMask, newMask) == AE_OK) return AE_OK;

    /* Told that the call failed, the loop will not know of a read filter just added. */
    int error = errno;
    changeFilter(backend, fd, AE_READABLE, newMask, newMask & oldMask);
    errno = error;
    return AE_ERR;
}

int aeBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room) {
    if (room > EVENTS_PER_POLL) room = EVENTS_PER_POLL;
    struct timespec timeout = {timeoutMs / 1000, timeoutMs % 1000 * 1000000L};
    int count =
        kevent(backend->kqueueFd, NULL, 0, backend->events, room, timeoutMs < 0 ? NULL : &timeout);
    for (int i = 0; i < count; i++) {
        const struct kevent *event = &backend->events[i];
        fired[i] =
            (aeFired){event->ident, event->filter == EVFILT_READ ? AE_READABLE : AE_WRITABLE};
    }
    return count;
}
