/* A ring: new bytes overwrite the oldest, whoever has yet to read them. So memory is bounded, and
 * the writer never waits for a reader. */
#include "history.h"

#define RING_SIZE (4 << 20)

static char ring[RING_SIZE];
static long long end;

void historyAppend(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) ring[end++ % RING_SIZE] = bytes[i];
}

long long historyStart(void) {
    if (end <= RING_SIZE) return 0;
    long long position = end - RING_SIZE;
    while (position < end && ring[position++ % RING_SIZE] != '\n') continue;
    return position;
}

long long historyEnd(void) {
    return end;
}

const char *historyAt(long long position, size_t *length) {
    if (position < end - RING_SIZE) return NULL;
    long long offset = position % RING_SIZE, toEdge = RING_SIZE - offset;
    *length = end - position < toEdge ? end - position : toEdge;
    return ring + offset;
}
