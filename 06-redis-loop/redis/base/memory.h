/* Allocation that cannot fail. A command stopped halfway would leave the data in a state that the
 * log does not describe, so when memory runs out the server exits, as Redis does. */
#ifndef REDIS_MEMORY_H
#define REDIS_MEMORY_H

#include <stddef.h>

void tuneAllocator(void);
void *allocateZeroed(size_t size);
void *reallocate(void *memory, size_t size);

#endif
