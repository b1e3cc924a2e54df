#include "keys.h"
#include "programs.h"

#include <stdio.h>
#include <string.h>

void setBatch(int fd, int first, int stride, const char *value) {
    static char bytes[BATCH * 64];
    char *end = bytes;
    for (int i = 0; i < BATCH; i++)
        end += snprintf(end, 64, "*3\r\n$3\r\nSET\r\n$16\r\nkey:%012d\r\n$%zu\r\n%s\r\n",
                        first + i * stride, strlen(value), value);
    size_t expected = BATCH * strlen("+OK\r\n");
    if (!sendText(fd, bytes) || receiveExactly(fd, bytes, expected, PATIENCE) < expected ||
        *bytes != '+')
        abandon("SET failed", "the server refused it, or did not answer");
}

void setKeys(int port, int count, const char *value) {
    int fd = connectTo(port);
    for (int first = 0; first < count; first += BATCH) setBatch(fd, first, 1, value);
    resetConnection(fd);
}
