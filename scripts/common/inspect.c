#include "inspect.h"

#include "stats.h"

#include <arpa/inet.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MAX_FAMILY = 64, CLOSE_WAIT = 0x08, LISTENING = 0x0A };

/* Not formatText, whose buffers may hold the message of a check that is waiting. */
#define FORMAT(buffer, ...) (snprintf(buffer, sizeof(buffer), __VA_ARGS__), buffer)

/* Parents come before their children. Any thread may have started a child. */
static int listFamily(pid_t eldest, pid_t members[MAX_FAMILY]) {
    int count = 1;
    char text[64];
    members[0] = eldest;
    for (int i = 0; i < count; i++) {
        glob_t lists;
        if (glob(FORMAT(text, "/proc/%d/task/*/children", members[i]), 0, NULL, &lists)) continue;
        for (char **path = lists.gl_pathv; *path; path++) {
            FILE *list = fopen(*path, "r");
            while (list && count < MAX_FAMILY && fscanf(list, "%d", &members[count]) == 1) count++;
            if (list) fclose(list);
        }
        globfree(&lists);
    }
    return count;
}

bool familyIsAwake(pid_t family) {
    pid_t members[MAX_FAMILY];
    for (int i = listFamily(family, members); i-- > 0;)
        if (runnableThreads(members[i]) > 0) return true;
    return false;
}

int findDescriptor(pid_t pid, const char *prefix, int skipped) {
    glob_t links;
    char text[64];
    if (glob(FORMAT(text, "/proc/%d/fd/*", pid), GLOB_NOSORT, NULL, &links)) return -1;
    int fd = -1;
    for (char **path = links.gl_pathv, target[40]; *path && fd == -1; path++)
        if (readlink(*path, target, sizeof target) >= (ssize_t)strlen(prefix) &&
            memcmp(target, prefix, strlen(prefix)) == 0 && skipped-- == 0)
            fd = atoi(strrchr(*path, '/') + 1);
    globfree(&links);
    return fd;
}

bool holdsSocket(pid_t pid) {
    return findDescriptor(pid, "socket:", 0) != -1;
}

static int findInode(pid_t pid, unsigned long inode) {
    char text[64];
    return findDescriptor(pid, FORMAT(text, "socket:[%lu]", inode), 0);
}

long socketFlags(pid_t pid, unsigned long inode) {
    char text[64];
    unsigned long flags;
    FILE *info = fopen(FORMAT(text, "/proc/%d/fdinfo/%d", pid, findInode(pid, inode)), "r");
    bool isKnown = info && fscanf(info, "pos: %*d flags: %lo", &flags) == 1;
    if (info) fclose(info);
    return isKnown ? (long)flags : UNKNOWN;
}

static pid_t findHolder(pid_t family, unsigned long inode) {
    pid_t members[MAX_FAMILY];
    for (int i = 0, count = listFamily(family, members); i < count; i++)
        if (findInode(members[i], inode) != -1) return members[i];
    return 0;
}

/* Returns the holder in `family`, or with no family 1 for any match. The kernel lists listeners
 * first, which spares us reading thousands of connections. */
static pid_t searchTable(bool ipv6, pid_t family, int port, int peerPort, TcpSocket *found) {
    FILE *table = fopen(ipv6 ? "/proc/net/tcp6" : "/proc/net/tcp", "r");
    pid_t holder = 0;
    for (char line[256], hex[33]; table && !holder && fgets(line, sizeof line, table);) {
        unsigned ownPort, peer, state, words[4];
        if (sscanf(line, "%*d: %32[0-9A-F]:%x %*[0-9A-F]:%x %x %lx:%lx %*s %*s %*s %*s %lu", hex,
                   &ownPort, &peer, &state, &found->unacknowledged, &found->unread,
                   &found->inode) != 7)
            continue;
        if (!peerPort && state != LISTENING) break;
        if ((port && (int)ownPort != port) || (int)peer != peerPort) continue;
        sscanf(hex, "%8x%8x%8x%8x", words, words + 1, words + 2, words + 3);
        inet_ntop(ipv6 ? AF_INET6 : AF_INET, words, found->address, sizeof found->address);
        if (state == CLOSE_WAIT && found->unread) found->unread--; /* the end counts as a byte */
        found->port = (int)ownPort;
        holder = family ? findHolder(family, found->inode) : 1;
    }
    if (table) fclose(table);
    return holder;
}

bool findSocket(int port, int peerPort, TcpSocket *found) {
    return searchTable(false, 0, port, peerPort, found) ||
           searchTable(true, 0, port, peerPort, found);
}

unsigned long listenerInode(int port, bool ipv6) {
    TcpSocket found;
    return searchTable(ipv6, 0, port, 0, &found) ? found.inode : 0;
}

pid_t findListener(pid_t family, int port, TcpSocket *found) {
    pid_t holder = searchTable(false, family, port, 0, found);
    return holder ? holder : searchTable(true, family, port, 0, found);
}

static const char *nameCall(pid_t pid, long call, const unsigned long argument[4]) {
#if defined __linux__ && defined __LP64__
    static char text[64];
    int fd = (int)argument[0];
    bool isEpoll = call == SYS_epoll_pwait, isAccept = call == SYS_accept4 || call == SYS_accept;
    bool isPoll = call == SYS_ppoll, isPause = isPoll && !argument[1] && !argument[2];
#ifdef SYS_pause /* newer processors do without these */
    isEpoll |= call == SYS_epoll_wait;
    isPoll |= call == SYS_poll;
    isPause |= call == SYS_pause;
#endif
    if (isPause) return "pause()";
    if (isAccept) return "accept()";
    if (isPoll) return "poll()";
    if (isEpoll) return (int)argument[3] < 0 ? "epoll_wait(), with no timeout" : "epoll_wait()";
    if (call == SYS_read || call == SYS_recvfrom)
        return FORMAT(text, "read() on descriptor %d", fd);
    if (call == SYS_write || call == SYS_sendto)
        return FORMAT(text, "write() on descriptor %d", fd);
    if (call == SYS_nanosleep || call == SYS_clock_nanosleep) return "sleep() or the like";
    if (call != SYS_futex) return "";
    /* glibc's pthread_join waits for a word that holds the other thread's id to change. */
    bool isJoin = access(FORMAT(text, "/proc/%d/task/%lu", pid, argument[2]), F_OK) == 0;
    return isJoin ? "pthread_join()" : "futex(), waiting for a lock or another thread";
#else
    (void)pid, (void)call, (void)argument;
    return "";
#endif
}

const char *sleepingCall(pid_t pid) {
    char text[64];
    FILE *file = fopen(FORMAT(text, "/proc/%d/syscall", pid), "r");
    if (!file) return "";
    long call;
    unsigned long got[4];
    bool isInCall = fscanf(file, "%ld %lx %lx %lx %lx", &call, got, got + 1, got + 2, got + 3) == 5;
    fclose(file);
    return isInCall ? nameCall(pid, call, got) : "";
}
