/* Replies, in the protocol version that the client asked for. They are queued, not sent. */
#ifndef REDIS_REPLY_H
#define REDIS_REPLY_H

#include "client.h"

#define SUBCOMMAND_ERROR                                                                           \
    "ERR unknown subcommand or wrong number of arguments for '%.*s'. Try %s HELP."
#define SYNTAX_ERROR "ERR syntax error"
#define ARITY_ERROR "ERR wrong number of arguments for '%s' command"

/* For bytes that are RESP already. */
void addReply(client *c, slice bytes);

void addReplyOk(client *c);
void addReplyStatus(client *c, const char *status);
/* The text starts with the error's code, such as ERR. */
PRINTF_LIKE(2) void addReplyError(client *c, const char *format, ...);
void addReplyInteger(client *c, long long value);
void addReplyBulk(client *c, slice value);
void addReplyNull(client *c);
void addReplyNullArray(client *c);
/* Text for people to read. */
void addReplyVerbatim(client *c, slice text);

/* The elements follow, in calls of their own. */
void addReplyArrayLength(client *c, size_t count);
void addReplyMapLength(client *c, size_t pairs);

#endif
