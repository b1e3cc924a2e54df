/* A client that sends an endless pattern of its own, and checks every byte that comes back. */
#ifndef CHECKER_STREAM_H
#define CHECKER_STREAM_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Stream {
    int fd;
    size_t start; /* where in the pattern */
    size_t sent, received;
    bool hasZeros; /* for line ends. Without them, a server that mangles binary data passes */
} Stream;

Stream newStream(int client);
/* Each moves what it can without waiting, at most `limit` bytes, and returns how many. */
size_t pushStream(Stream *stream, size_t limit);
size_t pullStream(Stream *stream, size_t limit);
/* Waits until the stream can be pulled or, with `orPushed`, pushed. */
void awaitStream(Stream *stream, bool orPushed);
/* Sends `length` more bytes, reading meanwhile, until everything has come back. */
void echoStream(Stream *stream, size_t length);
/* Sends without reading until the server takes no more. False if it took all of FLOOD_LIMIT. */
bool floodStream(Stream *stream);

enum { FLOOD_LIMIT = 128 << 20 }; /* well above what the kernel's buffers can hold */

#endif
