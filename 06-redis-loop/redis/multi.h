/* Transactions. With one thread, running the commands back to back is all the locking needed. */
#ifndef REDIS_MULTI_H
#define REDIS_MULTI_H

#include "clients/client.h"

bool shouldQueue(const client *c);
void queueCommand(client *c);
/* For an EXEC that was itself refused. */
void abortTransaction(client *c, const char *why);

#endif
