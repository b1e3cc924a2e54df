/* Any POSIX system. Every poll hands the kernel the whole set, busy or idle. */
#include "backend.h"

#include <poll.h>
#include <stdlib.h>

struct aeBackend {
    struct pollfd *slots; /* indexed by descriptor; poll() skips a slot whose fd is -1 */
    int used, capacity;
};

char *aeGetApiName(void) {
    return "poll";
}

aeBackend *aeBackendCreate(void) {
    return calloc(1, sizeof(aeBackend));
}

void aeBackendFree(aeBackend *backend) {
    free(backend->slots);
    free(backend);
}

int aeBackendWatch(aeBackend *backend, int fd, int oldMask, int newMask) {
    AE_NOTUSED(oldMask);
    if (fd >= backend->capacity) {
        int capacity = 2 * (fd + 1);
        struct pollfd *slots = realloc(backend->slots, capacity * sizeof *slots);
        if (!slots) return AE_ERR;
        backend->slots = slots;
        backend->capacity = capacity;
    }
    while (backend->used <= fd) backend->slots[backend->used++] = (struct pollfd){.fd = -1};

    struct pollfd *slot = &backend->slots[fd];
    *slot = (struct pollfd){.fd = newMask == AE_NONE ? -1 : fd};
    if (newMask & AE_READABLE) slot->events |= POLLIN;
    if (newMask & AE_WRITABLE) slot->events |= POLLOUT;

    while (backend->used > 0 && backend->slots[backend->used - 1].fd == -1) backend->used--;
    return AE_OK;
}

int aeBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room) {
    if (poll(backend->slots, backend->used, timeoutMs) == -1) return AE_ERR;
    int count = 0;
    for (int fd = 0; fd < backend->used && count < room; fd++) {
        int events = backend->slots[fd].revents, mask = AE_NONE;
        if (events & (POLLIN | POLLERR | POLLHUP | POLLNVAL)) mask |= AE_READABLE;
        if (events & (POLLOUT | POLLERR | POLLHUP | POLLNVAL)) mask |= AE_WRITABLE;
        if (mask != AE_NONE) fired[count++] = (aeFired){fd, mask};
    }
    return count;
}
