/* Waiting for one descriptor, with no loop. */
#include "ae.h"

#include <limits.h>
#include <poll.h>

int aeWait(int fd, int mask, long long ms) {
    struct pollfd slot = {.fd = fd};
    if (mask & AE_READABLE) slot.events |= POLLIN;
    if (mask & AE_WRITABLE) slot.events |= POLLOUT;
    if (ms > INT_MAX) ms = INT_MAX;
    if (poll(&slot, 1, ms < 0 ? -1 : ms) == -1) return AE_ERR;

    int ready = AE_NONE;
    if (slot.revents & (POLLIN | POLLERR | POLLHUP | POLLNVAL)) ready |= AE_READABLE;
    if (slot.revents & (POLLOUT | POLLERR | POLLHUP | POLLNVAL)) ready |= AE_WRITABLE;
    return ready & mask;
}
