/* Linux. The kernel remembers the set, so a poll costs only as much as what is ready. */
#include "backend.h"

#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

/* Whatever does not fit is first in line at the next poll. */
#define EVENTS_PER_POLL 1024

struct aeBackend {
    int epollFd;
    struct epoll_event events[EVENTS_PER_POLL];
};

char *aeGetApiName(void) {
    return "epoll";
}

aeBackend *aeBackendCreate(void) {
    aeBackend *backend = malloc(sizeof *backend);
    if (!backend) return NULL;
    backend->epollFd = epoll_create1(EPOLL_CLOEXEC);
    if (backend->epollFd != -1) return backend;
    free(backend);
    return NULL;
}

void aeBackendFree(aeBackend *backend) {
    close(backend->epollFd);
    free(backend);
}

int aeBackendWatch(aeBackend *backend, int fd, int oldMask, int newMask) {
    int operation = EPOLL_CTL_MOD;
    if (oldMask == AE_NONE) operation = EPOLL_CTL_ADD;
    if (newMask == AE_NONE) operation = EPOLL_CTL_DEL;

    struct epoll_event event = {0};
    event.data.fd = fd;
    if (newMask & AE_READABLE) event.events |= EPOLLIN;
    if (newMask & AE_WRITABLE) event.events |= EPOLLOUT;
    return epoll_ctl(backend->epollFd, operation, fd, &event) == -1 ? AE_ERR : AE_OK;
}

int aeBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room) {
    if (room > EVENTS_PER_POLL) room = EVENTS_PER_POLL;
    int count = epoll_wait(backend->epollFd, backend->events, room, timeoutMs);
    for (int i = 0; i < count; i++) {
        const struct epoll_event *event = &backend->events[i];
        fired[i] = (aeFired){event->data.fd, AE_NONE};
        if (event->events & (EPOLLIN | EPOLLERR | EPOLLHUP)) fired[i].mask |= AE_READABLE;
        if (event->events & (EPOLLOUT | EPOLLERR | EPOLLHUP)) fired[i].mask |= AE_WRITABLE;
    }
    return count;
}
