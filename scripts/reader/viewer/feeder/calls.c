#include "calls.h"

#ifdef __linux__
#include <sys/syscall.h>
#endif

#define ON_FD(name)                                                                                \
    { SYS_##name, #name, true }
#define PLAIN(name)                                                                                \
    { SYS_##name, #name, false }

/* The numbers differ between processors, and newer ones lack the older calls. */
/* clang-format off */
static const systemCall calls[] = {
#ifdef __linux__
    ON_FD(read), ON_FD(readv), ON_FD(recvfrom), ON_FD(recvmsg), ON_FD(accept4), ON_FD(connect),
    ON_FD(write), ON_FD(writev), ON_FD(sendto), ON_FD(sendmsg), ON_FD(fsync), ON_FD(fdatasync),
    PLAIN(epoll_pwait), PLAIN(ppoll), PLAIN(pselect6),
    PLAIN(futex), PLAIN(nanosleep), PLAIN(clock_nanosleep), PLAIN(wait4),
#endif
#ifdef SYS_accept
    ON_FD(accept),
#endif
#ifdef SYS_epoll_wait
    PLAIN(epoll_wait), PLAIN(poll),
#endif
#ifdef SYS_select
    PLAIN(select),
#endif
    {-1, "other", false},
};
/* clang-format on */

systemCall callWithNumber(long number) {
    const systemCall *call = calls;
    while (call->number != number && call->number != -1) call++;
    return *call;
}
