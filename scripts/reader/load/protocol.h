/* What a client sends, and the exact bytes that it must get back. */
#ifndef PROTOCOL_H
#define PROTOCOL_H

#include <stddef.h>

#define MAX_REQUEST_SIZE (1 << 20)

typedef struct Exchange {
    const char *request, *reply;
    size_t requestSize, replySize;
    char text[64]; /* room for a request that is made up on the spot */
} Exchange;

typedef struct Protocol {
    const char *greeting, *greetingReply; /* a round trip that proves a client is being served */
    void (*prepare)(Exchange *exchange, int clientNumber, size_t size);
} Protocol;

extern const Protocol echoProtocol;  /* `size` random bytes, and the same bytes back */
extern const Protocol redisProtocol; /* SET on a key of the client's own, and +OK back */

#endif
