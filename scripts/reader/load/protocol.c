#include "protocol.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define STARTING_POINTS 65536

/* Each request is a different slice of one block of noise. So a stale reply, or another client's,
 * does not match, and 10,000 clients need no buffers. */
static void prepareEcho(Exchange *exchange, int clientNumber, size_t size) {
    static char noise[STARTING_POINTS + MAX_REQUEST_SIZE];
    static bool filled;
    (void)clientNumber;
    for (size_t i = 0; !filled && i < sizeof noise; i++) noise[i] = (char)random();
    filled = true;
    exchange->request = exchange->reply = noise + random() % STARTING_POINTS;
    exchange->requestSize = exchange->replySize = size;
}

static void prepareSet(Exchange *exchange, int clientNumber, size_t size) {
    (void)size;
    exchange->requestSize =
        snprintf(exchange->text, sizeof exchange->text,
                 "*3\r\n$3\r\nSET\r\n$11\r\nload:%06d\r\n$5\r\nvalue\r\n", clientNumber);
    exchange->request = exchange->text;
    exchange->reply = "+OK\r\n";
    exchange->replySize = strlen(exchange->reply);
}

const Protocol echoProtocol = {"hello\n", "hello\n", prepareEcho};
const Protocol redisProtocol = {"PING\r\n", "+PONG\r\n", prepareSet};
