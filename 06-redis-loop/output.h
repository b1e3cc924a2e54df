/* Bytes waiting to be sent. A chain of blocks, so that however long it grows, nothing is moved. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct outputBlock outputBlock;

/* All zeroes is an empty queue, and an empty queue holds no memory. */
typedef struct outputQueue {
    outputBlock *first, *last;
    size_t sent;   /* of the first block */
    size_t length; /* still to send, in all */
} outputQueue;

/* Returns false if memory has run out. */
bool outputAppend(outputQueue *queue, const char *bytes, size_t length);
/* Makes one system call. Returns how many bytes went, which may be none, or -1. */
ssize_t outputSend(outputQueue *queue, int fd);
void outputClear(outputQueue *queue);

#endif
