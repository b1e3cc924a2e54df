#include "inspect.h"

#include "stats.h"

#include <arpa/inet.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RETRANSMIT_TIMER = 1 };

/* Not formatText, whose buffers may hold the message of a check that is waiting. */
#define FORMAT(buffer, ...) (snprintf(buffer, sizeof(buffer), __VA_ARGS__), buffer)

/* Any thread may have started a child. */
int listFamily(pid_t eldest, pid_t members[MAX_FAMILY]) {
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

static pid_t findMember(pid_t family, const char *descriptor) {
    pid_t members[MAX_FAMILY];
    for (int i = 0, count = listFamily(family, members); i < count; i++)
        if (findDescriptor(members[i], descriptor, 0) != -1) return members[i];
    return 0;
}

static pid_t findHolder(pid_t family, unsigned long inode) {
    char text[64];
    return findMember(family, FORMAT(text, "socket:[%lu]", inode));
}

FILE *openSocketTable(bool ipv6) {
    return fopen(ipv6 ? "/proc/net/tcp6" : "/proc/net/tcp", "r");
}

bool nextSocket(FILE *table, TcpSocket *found) {
    for (char line[256], hex[33]; table && fgets(line, sizeof line, table);) {
        unsigned port, peer, state, timer, retransmits, words[4];
        *found = (TcpSocket){0};
        if (sscanf(line, "%*d: %32[0-9A-F]:%x %*[0-9A-F]:%x %x %lx:%lx %x:%*x %x %*s %*s %lu", hex,
                   &port, &peer, &state, &found->unacknowledged, &found->unread, &timer,
                   &retransmits, &found->inode) != 9)
            continue;
        found->port = (int)port;
        found->peerPort = (int)peer;
        found->state = (int)state;
        found->awaitsFirstAck = timer == RETRANSMIT_TIMER && retransmits == 0;
        if (state == STATE_PEER_ENDED && found->unread) found->unread--; /* the end counts as one */
        if (state != STATE_LISTENING) return true;
        bool ipv6 = sscanf(hex, "%8x%8x%8x%8x", words, words + 1, words + 2, words + 3) == 4;
        inet_ntop(ipv6 ? AF_INET6 : AF_INET, words, found->address, sizeof found->address);
        return true;
    }
    return false;
}

/* Returns the holder in `family`, or with no family 1 for any match. That listeners come first
 * spares us reading thousands of connections. */
static pid_t searchTable(bool ipv6, pid_t family, int port, int peerPort, TcpSocket *found) {
    FILE *table = openSocketTable(ipv6);
    pid_t holder = 0;
    while (!holder && nextSocket(table, found) && (peerPort || found->state == STATE_LISTENING))
        if ((!port || found->port == port) && found->peerPort == peerPort)
            holder = family ? findHolder(family, found->inode) : 1;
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

pid_t findPortOwner(int port, bool ipv6) {
    unsigned long inode = listenerInode(port, ipv6);
    glob_t processes;
    if (!inode || glob("/proc/[0-9]*", GLOB_NOSORT, NULL, &processes)) return 0;
    pid_t owner = 0;
    for (char **path = processes.gl_pathv; *path && !owner; path++) {
        pid_t pid = atoi(*path + strlen("/proc/"));
        if (findInode(pid, inode) != -1) owner = pid;
    }
    globfree(&processes);
    return owner;
}

/* The tables cost the kernel milliseconds, so they are not read while a server is only starting. */
pid_t findListener(pid_t family, int port, TcpSocket *found) {
    if (!findMember(family, "socket:")) return 0;
    pid_t holder = searchTable(false, family, port, 0, found);
    return holder ? holder : searchTable(true, family, port, 0, found);
}
