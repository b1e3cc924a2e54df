/* A loop, and things to put on it. */
#ifndef FIXTURES_H
#define FIXTURES_H

#include "ae.h"

#define SET_SIZE 200
#define READ_WRITE (AE_READABLE | AE_WRITABLE)

extern aeEventLoop *loop;

/* Each runs one turn, and returns what aeProcessEvents does. */
int turn(void);
int turnWithoutWaiting(void);

typedef struct Pair {
    int ours, peer;
} Pair;

Pair quietPair(void);  /* connected, non-blocking sockets: writable, with nothing to read */
int readySocket(void); /* readable and writable */
void sendByte(int fd);
void fillUp(int fd); /* writes until it is not writable */
/* Another descriptor for `fd`, numbered `number`. Skips the test if the limit is too low. */
int copyTo(int fd, int number);

void watch(int fd, int mask, aeFileProc *proc);
aeFileProc onRead, onWrite; /* note "read" and "write", and leave the descriptor ready */
aeFileProc onReadStop;      /* notes "read", and stops the loop */

#ifdef AE_TIME_EVENTS
void passMs(long long ms);

/* A timer's clientData is its name. These note it; the finalizer notes "~name". */
aeTimeProc runOnce, runEvery10Ms, runEveryTurn;
aeEventFinalizerProc onFinalize;
long long arm(long long ms, aeTimeProc *proc, const char *name);
long long armWithFinalizer(long long ms, aeTimeProc *proc, const char *name);
#endif

#endif
