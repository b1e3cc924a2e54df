#include "prefetch.h"
#include "../protocol/parser.h"
#include "keyspace.h"

#include <stdlib.h>

/* The guess is that the bytes start with a request, and that a request's second word is a key. */
void prefetchKeys(char *bytes, size_t length) {
    slice keys[MAX_PREFETCH];
    int count = 0;
    parser p = {0};
    request r = {0};
    /* FROM_FILE, because that refuses an inline request, which parsing would change. */
    for (size_t at = 0; count < MAX_PREFETCH; at += r.size) {
        if (parseRequest(&p, bytes + at, length - at, FROM_FILE, &r) != PARSE_DONE) break;
        if (r.arguments.count > 1) keys[count++] = r.arguments.items[1];
    }
    free(r.arguments.items);
    if (count > 1) dictPrefetch(&keyspace, keys, count);
}
