/* Preloaded. A disk that takes every write, and then cannot make it last. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

int fsync(int fd) {
    struct stat file;
    if (fstat(fd, &file) == -1) return -1;
    if (!S_ISREG(file.st_mode) || file.st_size == 0) return 0;
    errno = EIO;
    return -1;
}

int fdatasync(int fd) {
    return fsync(fd);
}
