/* Preloaded into every process under simulate.sh: each function is one way in which a Mac differs.
 */
#define _GNU_SOURCE /* RTLD_NEXT, program_invocation_short_name */
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))
enum { FULL_FSYNC = 51, LONGEST_BACKLOG = 128 };

static bool isProgram(const char *name) {
    return strcmp(program_invocation_short_name, name) == 0;
}

/* Not "Darwin", which would choose kqueue. An unknown system gets poll. */
int uname(struct utsname *system) {
    int result = REAL(uname)(system);
    snprintf(system->sysname, sizeof system->sysname, "MacLike");
    return result;
}

/* There is no /proc, but for the real ps. */
static const char *outsideProc(const char *path) {
    return strncmp(path, "/proc/", 6) != 0 || isProgram("ps") ? path : "";
}

int access(const char *path, int mode) {
    return REAL(access)(outsideProc(path), mode);
}

int open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    int mode = va_arg(arguments, int);
    va_end(arguments);
    return REAL(open)(outsideProc(path), flags, mode);
}

FILE *fopen(const char *path, const char *mode) {
    return REAL(fopen)(outsideProc(path), mode);
}

DIR *opendir(const char *path) {
    return REAL(opendir)(outsideProc(path));
}

/* Apple's make compares times in whole seconds. It calls one of these two, by its age. */
static int inWholeSeconds(int result, struct stat *file) {
    if (result == 0 && isProgram("make")) file->st_mtim.tv_nsec = 0;
    return result;
}

int stat(const char *path, struct stat *file) {
    return inWholeSeconds(fstatat(AT_FDCWD, path, file, 0), file);
}

int __xstat(int version, const char *path, struct stat *file) { /* NOLINT */
    (void)version;
    return inWholeSeconds(fstatat(AT_FDCWD, path, file, 0), file);
}

int listen(int fd, int backlog) {
    return REAL(listen)(fd, backlog > 0 && backlog < LONGEST_BACKLOG ? backlog : LONGEST_BACKLOG);
}

/* With no descriptor to accept it into, this takes a connection from the queue by lending it 0. */
static void dropConnection(int listener) {
    close(STDIN_FILENO);
    close(accept4(listener, NULL, NULL, 0));
    open("/dev/null", O_RDONLY);
}

/* The connection comes first and its descriptor second, so with none left, it is lost. And it
 * inherits O_NONBLOCK. */
int accept(int listener, __SOCKADDR_ARG address, socklen_t *size) {
    int flags = fcntl(listener, F_GETFL) & O_NONBLOCK;
    int ready = poll(&(struct pollfd){listener, POLLIN, 0}, 1, flags ? 0 : -1);
    if (ready == 0) errno = EAGAIN;
    if (ready <= 0) return -1;
    int fd = accept4(listener, address, size, flags);
    if (fd != -1 || errno != EMFILE) return fd;
    dropConnection(listener);
    errno = EMFILE;
    return -1;
}

/* Only F_FULLFSYNC reaches the disk. A server's plain fsync fails, so that the tests notice it. */
int fsync(int fd) {
    if (!isProgram("server")) return REAL(fsync)(fd);
    errno = EIO;
    return -1;
}

int fcntl(int fd, int command, ...) {
    va_list arguments;
    va_start(arguments, command);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    return command == FULL_FSYNC ? REAL(fsync)(fd) : REAL(fcntl)(fd, command, argument);
}

int fcntl64(int fd, int command, ...) __attribute__((alias("fcntl")));
