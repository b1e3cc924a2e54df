/* How many clients the server can hold, and what it tells the rest. */
#ifndef CAPACITY_H
#define CAPACITY_H

#include <stdbool.h>

#define SERVER_FULL "max number of clients reached\n"

/* With --maxclients connected, every descriptor is still below this. */
int descriptorsNeeded(void);

/* Makes room for --maxclients, or says how many fit. Call it once everything else is open. */
void raiseDescriptorLimit(void);

/* Sends `line` and closes the descriptor. */
void refuseClient(int fd, const char *line, const char *reason);

/* Out of descriptors, the server cannot even accept a client to refuse it, unless it has kept one
 * descriptor back. refuseWithSpare() refuses the next in line; false if there is no spare. */
void keepSpareDescriptor(void);
bool refuseWithSpare(int listener, const char *line);

#endif
