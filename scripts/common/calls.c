#include "calls.h"

#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* clang-format off */
#define ON_FD(call) {.number = SYS_##call, .name = #call, .takesDescriptor = true}
#define PLAIN(call) {.number = SYS_##call, .name = #call}

/* The numbers differ between processors, and newer ones lack the older calls. */
static const SystemCall calls[] = {
#if defined __linux__ && defined __LP64__
    ON_FD(read), ON_FD(readv), ON_FD(recvfrom), ON_FD(recvmsg), ON_FD(accept), ON_FD(accept4),
    ON_FD(write), ON_FD(writev), ON_FD(sendto), ON_FD(sendmsg), ON_FD(connect),
    ON_FD(fsync), ON_FD(fdatasync), PLAIN(epoll_pwait), PLAIN(ppoll), PLAIN(pselect6),
    PLAIN(futex), PLAIN(nanosleep), PLAIN(clock_nanosleep), PLAIN(wait4),
#ifdef SYS_pause
    PLAIN(epoll_wait), PLAIN(poll), PLAIN(select), PLAIN(pause),
#endif
#endif
    {.number = -1, .name = "other"},
};
/* clang-format on */

SystemCall callOfThread(pid_t pid, pid_t thread) {
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task/%d/syscall", pid, thread);
    FILE *file = fopen(path, "r");
    if (!file) return (SystemCall){.name = "hidden"};
    long number;
    unsigned long got[4];
    int fields = fscanf(file, "%ld %lx %lx %lx %lx", &number, got, got + 1, got + 2, got + 3);
    fclose(file);
    if (fields != 5) return (SystemCall){.name = fields == EOF ? "hidden" : "running"};

    const SystemCall *known = calls;
    while (known->number != number && known->number != -1) known++;
    SystemCall call = *known;
    memcpy(call.arguments, got, sizeof got);
    return call;
}

static bool isEither(SystemCall call, const char *first, const char *second) {
    return !strcmp(call.name, first) || !strcmp(call.name, second);
}

const char *sleepingCall(pid_t pid) {
    static char text[64]; /* not formatText's, which may hold the message of a check that waits */
    SystemCall call = callOfThread(pid, pid);
    const unsigned long *argument = call.arguments;
    bool isIdlePoll = !strcmp(call.name, "ppoll") && !argument[1] && !argument[2];
    if (isIdlePoll || !strcmp(call.name, "pause")) return "pause()";
    if (isEither(call, "accept", "accept4")) return "accept()";
    if (isEither(call, "poll", "ppoll")) return "poll()";
    if (isEither(call, "epoll_wait", "epoll_pwait"))
        return (int)argument[3] < 0 ? "epoll_wait(), with no timeout" : "epoll_wait()";
    if (isEither(call, "nanosleep", "clock_nanosleep")) return "sleep() or the like";
    bool reads = isEither(call, "read", "recvfrom");
    if (reads || isEither(call, "write", "sendto")) {
        snprintf(text, sizeof text, "%s() on descriptor %d", reads ? "read" : "write",
                 (int)argument[0]);
        return text;
    }
    if (strcmp(call.name, "futex") != 0) return "";
    /* glibc's pthread_join waits for a word that holds the other thread's id to change. */
    snprintf(text, sizeof text, "/proc/%d/task/%lu", pid, argument[2]);
    bool isJoin = access(text, F_OK) == 0;
    return isJoin ? "pthread_join()" : "futex(), waiting for a lock or another thread";
}
