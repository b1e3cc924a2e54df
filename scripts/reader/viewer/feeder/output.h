/* What the server prints, on its way to the history and the terminal. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include <stddef.h>

void takeOutput(const char *bytes, size_t length);
/* Adds a line of the feeder's own, which a browser gets however late it joins. */
void announce(const char *line);
/* The lines before the first turn. They name the listeners, so they are kept for good. */
const char *openingLines(void);
/* "Echo" or "Redis" if those lines announce it at this port of 127.0.0.1, and otherwise NULL. */
const char *serviceOn(unsigned port);

#endif
