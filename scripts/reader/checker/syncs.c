#include "syncs.h"

#include "verdict.h"

#if __has_include(<linux/seccomp.h>)
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#endif

atomic_long syncCount, syncedSize;
_Atomic SyncFate syncFate;

#ifdef SECCOMP_USER_NOTIF_FLAG_CONTINUE
static const char *watchedPath;
static int listener;

/* Returns the size of the watched file, or -1 if the call is about another. */
static long sizeIfWatched(const struct seccomp_notif *call) {
    char path[64];
    struct stat synced, watched;
    snprintf(path, sizeof path, "/proc/%u/fd/%d", call->pid, (int)call->data.args[0]);
    if (stat(path, &synced) < 0 || !S_ISREG(synced.st_mode)) return -1;
    if (!*watchedPath) return synced.st_size;
    return stat(watchedPath, &watched) == 0 && synced.st_ino == watched.st_ino ? synced.st_size
                                                                               : -1;
}

static void release(__u64 id, int error) {
    struct seccomp_notif_resp answer = {.id = id, .error = -error};
    if (!error) answer.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
    if (ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &answer) == 0) return;
    answer.flags = 0; /* before Linux 5.5 the call cannot go on, but it can seem to succeed */
    ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &answer);
}

static void *answerSyncs(void *unused) {
    __u64 held[64];
    for (size_t count = 0;;) {
        while (count > 0 && syncFate != SYNC_HANGS)
            release(held[--count], syncFate == SYNC_FAILS ? EIO : 0);
        struct seccomp_notif call = {0};
        if (poll(&(struct pollfd){listener, POLLIN, 0}, 1, 5) < 1) continue;
        if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call) < 0) continue;
        long size = sizeIfWatched(&call);
        if (size >= 0) {
            syncCount++;
            syncedSize = size;
        }
        if (size > 0 && count < COUNT_OF(held))
            held[count++] = call.id;
        else
            release(call.id, 0);
    }
    return unused;
}

/* The filter is put on this check's own process, and the server inherits it. */
static bool startWatching(const char *path) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fsync, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_fdatasync, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_USER_NOTIF),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    watchedPath = strdup(path);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    listener = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER,
                       &(struct sock_fprog){COUNT_OF(rules), rules});
    pthread_t thread;
    return listener >= 0 && pthread_create(&thread, NULL, answerSyncs, NULL) == 0;
}
#else
static bool startWatching(const char *path) {
    (void)path;
    return false;
}
#endif

void watchSyncs(const char *path) {
    if (!onLinux() || !startWatching(path)) skip("This system does not show a process's syncs.");
}
