/* The latest part of the stream: the server's lines, and the samples. A position counts bytes from
 * the very start. */
#ifndef HISTORY_H
#define HISTORY_H

#include <stddef.h>

void historyAppend(const char *bytes, size_t length);
/* The position of the oldest whole line that is still held. */
long long historyStart(void);
long long historyEnd(void);
/* Some of the bytes from a position on, or NULL if they have been overwritten. */
const char *historyAt(long long position, size_t *length);

#endif
