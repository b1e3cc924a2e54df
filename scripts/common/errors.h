/* An errno by the name that a manual page lists it under. */
#ifndef COMMON_ERRORS_H
#define COMMON_ERRORS_H

#include <errno.h>
#include <string.h>

#define NAMED(error) [error] = #error

/* A rare one is told in strerror's words. */
static inline const char *errnoName(int error) {
    static const char *const names[] = {
        [0] = "0",        NAMED(EACCES),       NAMED(EADDRINUSE), NAMED(EADDRNOTAVAIL),
        NAMED(EAGAIN),    NAMED(EAFNOSUPPORT), NAMED(EBADF),      NAMED(ECONNREFUSED),
        NAMED(EEXIST),    NAMED(ECONNRESET),   NAMED(EFAULT),     NAMED(EINTR),
        NAMED(EINVAL),    NAMED(EMFILE),       NAMED(ENOENT),     NAMED(ENOMEM),
        NAMED(ENOTCONN),  NAMED(ENOTSOCK),     NAMED(EOPNOTSUPP), NAMED(EPERM),
        NAMED(ETIMEDOUT), NAMED(EPIPE),        NAMED(ERANGE)};
    return (size_t)error < sizeof names / sizeof *names && names[error] ? names[error]
                                                                        : strerror(error);
}

#endif
