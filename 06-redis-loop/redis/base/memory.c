#include "memory.h"
#include "../../log.h"

#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* glibc puts off tidying small freed blocks, then tidies them all in one call of malloc. After a
 * million keys have expired, a few at a time, that one call would hold the loop. */
void tuneAllocator(void) {
#ifdef __GLIBC__
    mallopt(M_MXFAST, 0);
#endif
}

static void *orDie(void *memory, size_t size) {
    if (!memory) die("out of memory, asking for %zu bytes", size);
    return memory;
}

void *allocateZeroed(size_t size) {
    return orDie(calloc(1, size), size);
}

void *reallocate(void *memory, size_t size) {
    return orDie(realloc(memory, size ? size : 1), size);
}
