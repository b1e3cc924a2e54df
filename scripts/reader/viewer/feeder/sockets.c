#include "sockets.h"

#include <stdio.h>
#include <stdlib.h>

sampledSocket *sockets;
size_t socketCount;

static void addSocket(const sampledSocket *added) {
    static size_t capacity;
    if (socketCount == capacity) {
        sampledSocket *larger = realloc(sockets, (2 * capacity + 64) * sizeof *sockets);
        if (!larger) return;
        sockets = larger;
        capacity = 2 * capacity + 64;
    }
    sockets[socketCount++] = *added;
}

static bool readList(bool ipv6) {
    FILE *list = openSocketTable(ipv6);
    if (!list) return false;
    for (sampledSocket next = {0}; nextSocket(list, &next.tcp);) addSocket(&next);
    fclose(list);
    return true;
}

static int compareInodes(const void *a, const void *b) {
    const sampledSocket *first = a, *second = b;
    return (first->tcp.inode > second->tcp.inode) - (first->tcp.inode < second->tcp.inode);
}

static int compareSockets(const void *a, const void *b) {
    const TcpSocket *first = &((const sampledSocket *)a)->tcp,
                    *second = &((const sampledSocket *)b)->tcp;
    if (first->inode != second->inode) return compareInodes(a, b);
    return first->port != second->port ? first->port - second->port
                                       : first->peerPort - second->peerPort;
}

/* The list is read a page at a time. If it changes meanwhile, a socket can be in it twice. */
static void sortWithoutRepeats(void) {
    qsort(sockets, socketCount, sizeof *sockets, compareSockets);
    size_t kept = 1;
    for (size_t i = 1; i < socketCount; i++)
        if (compareSockets(&sockets[i], &sockets[kept - 1]) != 0) sockets[kept++] = sockets[i];
    socketCount = kept;
}

bool readSockets(void) {
    socketCount = 0;
    if (!readList(false)) return false;
    readList(true);
    if (socketCount) sortWithoutRepeats();
    return true;
}

sampledSocket *socketWithInode(unsigned long inode) {
    if (!inode || !socketCount) return NULL;
    sampledSocket wanted = {.tcp.inode = inode};
    return bsearch(&wanted, sockets, socketCount, sizeof *sockets, compareInodes);
}

const sampledSocket *otherEndOf(const sampledSocket *end) {
    for (size_t i = 0; i < socketCount; i++)
        if (sockets[i].tcp.port == end->tcp.peerPort && sockets[i].tcp.peerPort == end->tcp.port)
            return &sockets[i];
    return NULL;
}
