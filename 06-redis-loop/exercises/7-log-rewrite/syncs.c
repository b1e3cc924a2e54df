/* Preloaded. Notes in the file "synced" the inode and the size of each file that is synced while it
 * does not have the log's name. */
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

int fsync(int fd) {
    struct stat file, log;
    if (fstat(fd, &file) == 0 && stat("appendonly.aof", &log) == 0 && file.st_ino != log.st_ino) {
        int notes = open("synced", O_WRONLY | O_APPEND | O_CREAT, 0600);
        dprintf(notes, "(%llu %lld)", (unsigned long long)file.st_ino, (long long)file.st_size);
        close(notes);
    }
    return syscall(SYS_fsync, fd);
}

int fdatasync(int fd) {
    return fsync(fd);
}
