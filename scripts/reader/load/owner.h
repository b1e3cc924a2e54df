#ifndef OWNER_H
#define OWNER_H

#include <stdbool.h>
#include <sys/types.h>

/* The process that listens on a TCP port, found as `ss -ltp` finds it. Returns 0 if it belongs to
 * another user, or if there is no Linux /proc to ask. */
pid_t findPortOwner(int port, bool ipv6);

#endif
