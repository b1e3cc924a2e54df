/* Judging the server by what it prints, and by what the kernel says of it. Speed is never judged:
 * on a busy machine a good server is slow too, but it still sleeps when it has nothing to do. */
#ifndef CHECKER_WATCH_H
#define CHECKER_WATCH_H

#include "server.h"

/* No thread is running or waiting for a CPU at this instant. */
bool serverIsAsleep(void);
void awaitSleep(void);

/* Waits for input, or its end. A server that sleeps through a fifth of our patience while it owes
 * some, or spins, is not just slow, so then this gives up early. */
bool inputComes(int client);
/* The same for POLLIN or POLLOUT, but with all our patience if serverMayDelay. */
bool becomesReady(int client, short events);

/* What was seen when one of those last gave up. All zero if it did not. */
typedef struct Silence {
    double seconds;
    bool isUnaccepted;
    size_t unread;
} Silence;
extern Silence lastSilence;

/* Waits until the server has printed `text`, and returns its output from there on. */
const char *expectPrinted(const char *text);
void expectNotPrinted(const char *text);

/* Fails unless the server comes to rest: next to no CPU time and, where the system counts them,
 * few wake-ups. */
void expectIdle(void);

/* Skips the check if a figure from stats.h is UNKNOWN on this system. Otherwise returns it. */
long needFigure(long figure, const char *what);

#endif
