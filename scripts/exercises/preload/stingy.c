/* Makes every write to a socket either short or interrupted. The kernel is allowed to, but on a
 * blocking socket it does so too rarely to grade by. */
#include <errno.h>
#include <stdbool.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

ssize_t send(int fd, const void *bytes, size_t length, int flags) {
    static _Thread_local bool interrupts;
    interrupts = !interrupts;
    if (!interrupts) return sendto(fd, bytes, (length + 1) / 2, flags, NULL, 0);
    errno = EINTR;
    return -1;
}

ssize_t write(int fd, const void *bytes, size_t length) {
    int type;
    socklen_t size = sizeof type;
    if (getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &size) == 0) return send(fd, bytes, length, 0);
    return writev(fd, &(struct iovec){(void *)bytes, length}, 1);
}
