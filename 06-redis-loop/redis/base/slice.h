/* A view of bytes that something else owns. They may be any bytes, and no NUL follows them. */
#ifndef REDIS_SLICE_H
#define REDIS_SLICE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct slice {
    const char *bytes;
    size_t length;
} slice;

/* For "%.*s", which should not repeat all 512 MiB of a client's mistake. */
#define SHOWN(s) (int)((s).length < 128 ? (s).length : 128), (s).bytes

slice sliceOf(const char *text);
bool sliceEquals(slice a, slice b);
/* Ignores the case of `s`; `word` is in lower case. */
bool sliceIsWord(slice s, const char *word);

/* Accepts only the way that the number would be printed: no spaces, "+" or leading zeroes. */
bool parseInteger(slice s, long long *value);

#define INTEGER_SIZE 20
/* Writes the number at the end of `room`. */
slice formatInteger(char room[INTEGER_SIZE], long long value);

typedef struct sliceArray {
    slice *items;
    size_t count, capacity;
} sliceArray;

void sliceArrayPush(sliceArray *array, slice item);

#endif
