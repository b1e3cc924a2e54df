/* From a request to its command: may it run, and what goes with running it. */
#ifndef REDIS_COMMAND_H
#define REDIS_COMMAND_H

#include "clients/client.h"

extern long long commandsProcessed;

/* Both act on c->argc and c->argv. For call, c->command is set and has passed every check. */
void processCommand(client *c);
void call(client *c);

#endif
