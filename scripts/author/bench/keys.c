#include "keys.h"
#include "programs.h"

#include <stdio.h>

void setBatch(int fd, int first, int stride) {
    enum { REQUEST = 39, REPLY = 5 };
    static char bytes[BATCH * REQUEST + 1];
    int key = first;
    for (char *at = bytes; at < bytes + sizeof bytes - 1; at += REQUEST, key += stride)
        snprintf(at, REQUEST + 1, "SET key:%012d value:%010u\r\n", key, (unsigned)key);
    size_t expected = (size_t)BATCH * REPLY;
    if (!sendText(fd, bytes) || receiveExactly(fd, bytes, expected, PATIENCE) < expected ||
        *bytes != '+')
        abandon("SET failed", "the server refused it, or did not answer");
}

void setAllKeys(int fd) {
    for (int first = 0; first < KEYS; first += BATCH) setBatch(fd, first, 1);
}
