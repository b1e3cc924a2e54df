/* Clients that wait for a list. The loop never waits: the client is just set aside. */
#ifndef REDIS_BLOCKING_H
#define REDIS_BLOCKING_H

#include "../data/keyspace.h"
#include "client.h"

extern int blockedClients;

/* A timeout of 0 means for ever. */
void blockForKeys(client *c, int keyCount, const slice *keys, listEnd end, long long timeoutMs);

/* For a wait that is not for a key. `finish` is called once, however the wait ends. */
void blockUntilWoken(client *c, long long timeoutMs, void (*finish)(void *data), void *data);
void wakeClient(client *c);

/* A push only takes note. Waiters are served once the whole command, or transaction, is over. */
void signalKeyAsReady(slice key);
void serveBlockedClients(void);

/* Gives the client its reply, and makes it an ordinary one again. */
void finishBlocking(client *c);

/* Pops an element, logs that as a plain pop, and returns BLPOP's or BRPOP's reply. */
buffer popForWaiter(record *r, listEnd end);

#endif
