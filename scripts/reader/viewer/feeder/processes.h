/* What the server's processes hold and wait for, from /proc/PID. */
#ifndef PROCESSES_H
#define PROCESSES_H

#include "sockets.h"

#define MOST_LISTENERS 4
#define MOST_GROUPS 32

typedef struct serverView {
    pid_t pid; /* the first process that listens, or 0 */
    const sampledSocket *listeners[MOST_LISTENERS];
    int listenerCount;
    struct {
        const char *call; /* or "running", "stopped" or "hidden" */
        int count;
    } threads[MOST_GROUPS];
    int groupCount;
} serverView;

/* Call readSockets first. `started` may be a launcher, such as a shell or `go run`: of it and its
 * descendants, those count that hold a listener or one of its connections. */
serverView viewServer(pid_t started);
/* NULL if the server does not listen there. */
const sampledSocket *listenerOn(const serverView *server, int port);

#endif
