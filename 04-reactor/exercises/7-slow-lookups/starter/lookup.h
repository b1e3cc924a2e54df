/* Stands for any library that knows nothing of event loops: a resolver, a database's client. */
#ifndef LOOKUP_H
#define LOOKUP_H

#include <stddef.h>

#define LOOKUP_SIZE (64 * 1024)

/* Stores what `letter` stands for, which may be any bytes or none, and returns their number. It may
 * block for any time, and must be left to finish. Several threads may call it at once. */
size_t lookUp(char letter, char text[LOOKUP_SIZE]);

#endif
