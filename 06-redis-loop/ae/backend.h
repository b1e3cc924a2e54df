/* All that the loop asks of the operating system. The Makefile links one backend_*.c. */
#ifndef AE_BACKEND_H
#define AE_BACKEND_H

#include "ae.h"

typedef struct aeBackend aeBackend;

typedef struct aeFired {
    int fd;
    int mask;
} aeFired;

aeBackend *aeBackendCreate(void);
void aeBackendFree(aeBackend *backend);

/* The masks differ, and hold only AE_READABLE and AE_WRITABLE. Returns AE_OK or AE_ERR. */
int aeBackendWatch(aeBackend *backend, int fd, int oldMask, int newMask);

/* Waits up to timeoutMs (-1: for ever), stores at most `room` events, and returns how many, or
 * AE_ERR. A descriptor may appear twice. An error or hang-up makes it readable and writable. */
int aeBackendPoll(aeBackend *backend, int timeoutMs, aeFired *fired, int room);

#endif
