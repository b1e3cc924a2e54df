/* Looking ahead in a pipeline, so that its keys are in the processor's cache when their turn comes.
 */
#ifndef REDIS_PREFETCH_H
#define REDIS_PREFETCH_H

#include <stddef.h>

/* Takes the bytes of one read. It only guesses: a wrong guess costs time, and nothing else. */
void prefetchKeys(char *bytes, size_t length);

#endif
