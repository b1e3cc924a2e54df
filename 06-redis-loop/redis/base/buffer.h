/* Bytes that grow at one end and are used up from the other. */
#ifndef REDIS_BUFFER_H
#define REDIS_BUFFER_H

#include "../../log.h"
#include "slice.h"

/* All zeroes is an empty buffer, and an empty buffer holds no memory. */
typedef struct buffer {
    char *bytes; /* the first that has not been consumed */
    size_t length;
    size_t consumed, capacity; /* both count from the start of the allocation */
} buffer;

void bufferAppend(buffer *b, slice s);
/* Also leaves a NUL after the last byte, so that b->bytes can be used as a C string. */
PRINTF_LIKE(2) void bufferPrintf(buffer *b, const char *format, ...);
void bufferConsume(buffer *b, size_t length);
void bufferClear(buffer *b);

static inline slice bufferContents(const buffer *b) {
    return (slice){b->bytes, b->length};
}

#endif
