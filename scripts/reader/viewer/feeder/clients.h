/* The clients that the page's buttons make. They are named A to H. */
#ifndef CLIENTS_H
#define CLIENTS_H

#include "ae.h"

#include <stdbool.h>
#include <stdio.h>

/* `order` is "connect/PORT", or "line/A", "half/A", "flood/A", "read/A" or "close/A". So a request
 * chooses neither an address nor a byte. Returns NULL, or why not, as a sentence. */
const char *commandClient(aeEventLoop *loop, const char *order);
/* The names that are in use, such as "ABD". */
const char *clientNames(void);

/* For a sample, which knows a client by its own port. */
bool isOurClient(unsigned port);
void printOurClient(FILE *line, unsigned port);

#endif
