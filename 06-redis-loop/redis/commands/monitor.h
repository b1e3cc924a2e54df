/* Showing commands to onlookers: MONITOR and --trace. */
#ifndef REDIS_MONITOR_H
#define REDIS_MONITOR_H

#include "../clients/client.h"

/* The argument, unless it could be a password. Whatever shows arguments gets them from here. */
slice visibleArgument(const client *c, int index);

void feedMonitors(const client *c);
void traceCommand(const client *c);

#endif
