/* The Redis servers that are measured side by side: ours, then those that the user names. */
#ifndef PEERS_H
#define PEERS_H

#include "servers.h"

#define MAX_PEERS 16

/* `program` takes redis-server's flags, or is another build of stage 06. */
void addPeer(const char *program);

/* Stage 06, the peers, and `last`, which may be NULL. The list ends with a NULL. */
const ServerKind *const *oursAndPeers(const ServerKind *last);

#endif
