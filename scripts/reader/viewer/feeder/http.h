/* Just enough HTTP to serve one page and one stream. */
#ifndef HTTP_H
#define HTTP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct response {
    const char *bytes;
    size_t length;
    bool traceFollows;
} response;

/* Returns false, with errno set, if the page cannot be read. */
bool loadPage(const char *path);
/* `request` is a whole head, down to its blank line, and is cut up. `port` is the feeder's. */
response answer(char *request, int port);

#endif
