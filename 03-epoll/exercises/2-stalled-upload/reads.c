/* Preloaded. A read from a socket takes a few bytes at most, so that a little input is many reads'
 * worth. And a client that sends an exclamation mark becomes faster than any real one: it always
 * has more input, and room for any output. */
#include <string.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

enum { MAX_READ = 4 };
static int endless = -1;

ssize_t read(int fd, void *buffer, size_t size) {
    if (fd == endless) {
        memset(buffer, '!', size);
        return size;
    }
    int type;
    socklen_t typeSize = sizeof type;
    if (getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &typeSize) == -1)
        return readv(fd, &(struct iovec){buffer, size}, 1);
    ssize_t length = recv(fd, buffer, size < MAX_READ ? size : MAX_READ, 0);
    if (length <= 0 || *(char *)buffer != '!') return length;
    endless = fd;
    send(fd, "!", 1, 0); /* tells the check that it has begun */
    return read(fd, buffer, size);
}

ssize_t write(int fd, const void *bytes, size_t length) {
    return fd == endless ? (ssize_t)length : writev(fd, &(struct iovec){(void *)bytes, length}, 1);
}
