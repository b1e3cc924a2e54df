/* Many connections to one server, each of which has had an answer from it. A connection alone
 * proves nothing: the kernel completes the handshake before the server calls accept. */
#ifndef CROWD_H
#define CROWD_H

#include "protocol.h"

#include <stdbool.h>

#define MAX_CLIENTS 50000

typedef struct Target {
    int port;
    bool ipv6; /* ::1, not 127.0.0.1 */
    const Protocol *protocol;
} Target;

typedef struct Crowd {
    int *fds;
    int count;
    char shortfall[256]; /* why there are fewer than were wanted, or "" */
} Crowd;

/* How many clients fit in our descriptor limit, once that is raised as far as it goes. */
int roomForClients(void);

/* Connects clients until there are `wanted`, or the server takes no more. */
Crowd gatherCrowd(const Target *target, int wanted);

/* How many of these silent clients the server has hung up on. */
int countClosed(const Crowd *crowd);

void dismissCrowd(Crowd *crowd);

#endif
