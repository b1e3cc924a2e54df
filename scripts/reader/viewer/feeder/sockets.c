#include "sockets.h"

#include <stdio.h>
#include <stdlib.h>

#define RETRANSMIT_TIMER 1

tcpSocket *sockets;
size_t socketCount;

static void addSocket(const tcpSocket *added) {
    static size_t capacity;
    if (socketCount == capacity) {
        tcpSocket *larger = realloc(sockets, (2 * capacity + 64) * sizeof *sockets);
        if (!larger) return;
        sockets = larger;
        capacity = 2 * capacity + 64;
    }
    sockets[socketCount++] = *added;
}

static bool readList(const char *path, bool isIpv6) {
    FILE *list = fopen(path, "r");
    if (!list) return false;
    for (char line[256]; fgets(line, sizeof line, list);) {
        tcpSocket s = {.isIpv6 = isIpv6};
        char address[33];
        unsigned timer, retransmits;
        if (sscanf(line, "%*d: %32[^:]:%x %*[^:]:%x %x %lx:%lx %x:%*x %x %*u %*u %lu", address,
                   &s.port, &s.peer, &s.state, &s.unsent, &s.unread, &timer, &retransmits,
                   &s.inode) != 9)
            continue;
        if (s.state == STATE_LISTENING)
            sscanf(address, "%8x%8x%8x%8x", s.address, s.address + 1, s.address + 2, s.address + 3);
        /* Two things are counted that are not waiting bytes: the end of input, and bytes that have
         * been delivered but not yet acknowledged. */
        if (s.state == STATE_PEER_ENDED && s.unread > 0) s.unread--;
        if (timer == RETRANSMIT_TIMER && retransmits == 0) s.unsent = 0;
        addSocket(&s);
    }
    fclose(list);
    return true;
}

static int compareInodes(const void *a, const void *b) {
    const tcpSocket *first = a, *second = b;
    return (first->inode > second->inode) - (first->inode < second->inode);
}

bool readSockets(void) {
    socketCount = 0;
    if (!readList("/proc/net/tcp", false)) return false;
    readList("/proc/net/tcp6", true);
    if (socketCount) qsort(sockets, socketCount, sizeof *sockets, compareInodes);
    return true;
}

tcpSocket *socketWithInode(unsigned long inode) {
    if (!inode || !socketCount) return NULL;
    tcpSocket wanted = {.inode = inode};
    return bsearch(&wanted, sockets, socketCount, sizeof *sockets, compareInodes);
}

const tcpSocket *otherEndOf(const tcpSocket *end) {
    for (size_t i = 0; i < socketCount; i++)
        if (sockets[i].port == end->peer && sockets[i].peer == end->port) return &sockets[i];
    return NULL;
}
