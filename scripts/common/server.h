/* The server under test, one at a time, for the checker and the Redis tests alike. */
#ifndef COMMON_SERVER_H
#define COMMON_SERVER_H

#include "process.h"

extern Process server;
extern pid_t serverPid; /* the process that serves: server.pid, unless that is a wrapper script */

#define FLAGS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Replaces `server` with one that runs `command`, then `ports`, then `flags`, which may be NULL. */
void launchServer(const char *const command[], const char *const ports[], const char *const flags[],
                  const ProcessOptions *options);
void signalServer(int signalNumber);
/* All that clients do between these two reaches the server in one turn of its loop. */
void freezeServer(void);
void thawServer(void);
/* Sends the signal, and waits up to `seconds`. Returns exitCode(). */
int endServer(int signalNumber, double seconds);

#endif
