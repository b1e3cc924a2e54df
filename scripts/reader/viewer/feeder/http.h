/* Just enough HTTP to serve one page, one stream and the page's buttons. */
#ifndef HTTP_H
#define HTTP_H

#include "ae.h"

#include <stdbool.h>
#include <stddef.h>

#define ROOM_FOR_ANSWER 4096

typedef struct response {
    const char *bytes;
    size_t length;
    bool traceFollows;
} response;

/* Returns false, with errno set, if the page cannot be read. */
bool loadPage(const char *path);
/* `request` is a whole head, down to its blank line. The answer may be written over it, so it needs
 * ROOM_FOR_ANSWER. `port` is the feeder's. */
response answer(aeEventLoop *loop, char *request, int port);

#endif
