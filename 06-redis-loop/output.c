#include "output.h"
#include "net.h"

#include <stdlib.h>
#include <string.h>

#define SMALL_BLOCK 512
#define LARGE_BLOCK (64 * 1024)
#define BLOCKS_PER_WRITE 16 /* about 1 MiB: copying a long backlog at once would hold the loop */

struct outputBlock {
    outputBlock *next;
    size_t size, used;
    char bytes[];
};

/* Blocks grow with the queue: one short reply stays cheap, and a million need few blocks. */
static bool addBlock(outputQueue *queue, size_t needed) {
    size_t size = queue->length < LARGE_BLOCK ? queue->length + SMALL_BLOCK : LARGE_BLOCK;
    if (size < needed) size = needed;
    outputBlock *block = malloc(sizeof *block + size);
    if (!block) return false;
    *block = (outputBlock){.size = size};
    if (queue->last)
        queue->last->next = block;
    else
        queue->first = block;
    queue->last = block;
    return true;
}

bool outputAppend(outputQueue *queue, const char *bytes, size_t length) {
    if (length == 0) return true;
    bool fits = queue->last && length <= queue->last->size - queue->last->used;
    if (!fits && !addBlock(queue, length)) return false;
    memcpy(queue->last->bytes + queue->last->used, bytes, length);
    queue->last->used += length;
    queue->length += length;
    return true;
}

static void discard(outputQueue *queue, size_t length) {
    queue->length -= length;
    queue->sent += length;
    while (queue->first && queue->sent >= queue->first->used) {
        outputBlock *done = queue->first;
        queue->sent -= done->used;
        queue->first = done->next;
        free(done);
    }
    if (!queue->first) queue->last = NULL;
}

ssize_t outputSend(outputQueue *queue, int fd) {
    struct iovec pieces[BLOCKS_PER_WRITE];
    int count = 0;
    size_t skip = queue->sent;
    for (outputBlock *block = queue->first; block && count < BLOCKS_PER_WRITE;
         block = block->next) {
        pieces[count++] = (struct iovec){block->bytes + skip, block->used - skip};
        skip = 0;
    }
    ssize_t written = writeSome(fd, pieces, count);
    if (written > 0) discard(queue, written);
    return written;
}

void outputClear(outputQueue *queue) {
    discard(queue, queue->length);
}
