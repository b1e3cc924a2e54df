#include "peers.h"

#include <stdio.h>
#include <string.h>

typedef struct Peer {
    Program program;
    char product[48], name[56];
} Peer;

static Peer peers[MAX_PEERS];
static int peerCount;

/* Stage 06 has no --version, and its INFO gives the version of Redis that it imitates. */
static void identify(Peer *peer, const char *path) {
    const char *ask = "\"$0\" --version 2>/dev/null || \"$0\" --help | grep -e --redis-port || :";
    const char *answer = runOn(CLIENT_CORE, (const char *[]){"sh", "-c", ask, path, NULL});
    char brand[24], version[24];
    if (strstr(answer, "--redis-port")) {
        peer->program = stage06Redis;
        snprintf(peer->product, sizeof peer->product, "Another stage 06");
    } else if (sscanf(answer, "%23s server v=%23s", brand, version) == 2) {
        peer->program = redisServer;
        snprintf(peer->product, sizeof peer->product, "%s %s", brand, version);
    } else {
        abandon(path, "it is not stage 06, and does not answer --version as redis-server does");
    }
}

void addPeer(const char *path) {
    if (peerCount == MAX_PEERS) abandon("PEERS", formatText("name at most %d", MAX_PEERS));
    if (!isInstalled(path)) abandon(path, "PEERS names it, but there is no such program");
    Peer *peer = &peers[peerCount++];
    identify(peer, path);
    int alike = 0;
    for (int i = 0; i < peerCount; i++) alike += strcmp(peers[i].product, peer->product) == 0;
    snprintf(peer->name, sizeof peer->name, "%s%s", peer->product,
             alike > 1 ? formatText(" (%d)", alike) : "");
    peer->program.name = peer->name;
    peer->program.path = path;
}

Programs withPeers(Programs first, const Program *last) {
    static const Program *all[MAX_PROGRAMS + 1];
    int count = 0;
    while (*first) all[count++] = *first++;
    for (int i = 0; i < peerCount; i++) all[count++] = &peers[i].program;
    all[count++] = last;
    all[count] = NULL;
    return all;
}
