/* The oldest way. Like poll, but the set is a bitmap of fixed size. */
#include "backend.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/select.h>

struct aeBackend {
    fd_set readers, writers;
    int used; /* one more than the highest descriptor watched */
};

char *aeGetApiName(void) {
    return "select";
}

aeBackend *aeBackendCreate(void) {
    aeBackend *backend = calloc(1, sizeof *backend);
    if (!backend) return NULL;
    FD_ZERO(&backend->readers);
    FD_ZERO(&backend->writers);
    return backend;
}

void aeBackendFree(aeBackend *backend) {
    free(backend);
}

static int maskOf(int fd, fd_set *readers, fd_set *writers) {
    return (FD_ISSET(fd, readers) ? AE_READABLE : 0) | (FD_ISSET(fd, writers) ? AE_WRITABLE : 0);
}

int aeBackendWatch(aeBackend *backend, int fd, int oldMask, int newMask) {
    AE_NOTUSED(oldMask);
    if (fd >= FD_SETSIZE) { /* FD_SET would write past the end of the bitmap */
        errno = ERANGE;
        return AE_ERR;
    }
    FD_CLR(fd, &backend->readers);
    FD_CLR(fd, &backend->writers);
    if (newMask & AE_READABLE) FD_SET(fd, &backend->readers);
    if (newMask & AE_WRITABLE) FD_SET(fd, &backend->writers);

    if (fd >= backend->used) backend->used = fd + 1;
    while (backend->used > 0 && !maskOf(backend->used - 1, &backend->readers, &backend->writers))
        backend->used--;
    return AE_OK;
}

int aeBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room) {
    /* Copies, because select() overwrites the question with the answer. */
    fd_set readable = backend->readers, writable = backend->writers;
    struct timeval timeout = {timeoutMs / 1000, timeoutMs % 1000 * 1000};
    if (select(backend->used, &readable, &writable, NULL, timeoutMs < 0 ? NULL : &timeout) == -1)
        return AE_ERR;
    int count = 0;
    for (int fd = 0; fd < backend->used && count < room; fd++) {
        int mask = maskOf(fd, &readable, &writable);
        if (mask != AE_NONE) fired[count++] = (aeFired){fd, mask};
    }
    return count;
}
