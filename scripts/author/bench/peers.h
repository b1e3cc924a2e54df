/* The Redis servers that the user names, to be measured side by side with ours. */
#ifndef PEERS_H
#define PEERS_H

#include "servers.h"

/* The program takes redis-server's flags, or is another build of stage 06. */
void addPeer(const char *path);

/* `first`, the peers, and `last`, which may be NULL. Valid until the next call. */
Programs withPeers(Programs first, const Program *last);

#endif
