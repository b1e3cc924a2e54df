#include "buffer.h"
#include "memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The capacity doubles, and bytes slide back only over at least as many consumed ones. Each keeps
 * the total cost linear, however the input is cut up. */
static void makeRoom(buffer *b, size_t extra) {
    if (b->consumed + b->length + extra <= b->capacity) return;
    char *allocation = b->bytes ? b->bytes - b->consumed : NULL;
    if (allocation && b->consumed >= b->length) {
        memmove(allocation, b->bytes, b->length);
        b->consumed = 0;
    }
    b->capacity = b->consumed + 2 * b->length + extra;
    b->bytes = (char *)reallocate(allocation, b->capacity) + b->consumed;
}

void bufferAppend(buffer *b, slice s) {
    if (s.length == 0) return;
    makeRoom(b, s.length);
    memcpy(b->bytes + b->length, s.bytes, s.length);
    b->length += s.length;
}

void bufferPrintf(buffer *b, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    makeRoom(b, length + 1);
    va_start(arguments, format);
    b->length += vsnprintf(b->bytes + b->length, length + 1, format, arguments);
    va_end(arguments);
}

void bufferConsume(buffer *b, size_t length) {
    if (length == b->length) {
        bufferClear(b);
        return;
    }
    b->bytes += length;
    b->consumed += length;
    b->length -= length;
}

void bufferClear(buffer *b) {
    if (b->bytes) free(b->bytes - b->consumed);
    *b = (buffer){0};
}
