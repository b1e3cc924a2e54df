/* A Redis client: all that is remembered of it between turns. */
#ifndef REDIS_CLIENT_H
#define REDIS_CLIENT_H

#include "../../connection.h"
#include "../base/buffer.h"
#include "../protocol/parser.h"

typedef struct client {
    connection *conn; /* NULL for the one that replays the log */
    long long id;
    char *name, *libraryName, *libraryVersion;
    int resp; /* the protocol version: 2 or 3 */
    bool authenticated;

    buffer input;
    parser parser;

    /* The request that is being run. */
    int argc;
    const slice *argv;
    struct command *command;
    bool changedData; /* set by a command that should be logged as it was sent */
    bool failed;      /* set by an error reply */

    enum { MULTI_NONE, MULTI_QUEUEING, MULTI_DOOMED, MULTI_RUNNING } multi;
    int queuedCount;
    buffer queued; /* the transaction so far, as RESP */

    struct blockedState *blocked; /* from BLPOP until it is resumed */
    listNode resumeNode;
    listNode monitorNode;
    struct replica *replica; /* from PSYNC on */
    int listeningPort;
} client;

extern long long clientsAccepted;

/* Becomes the connection's `state`. */
void createClient(connection *conn);
void freeClient(client *c);
void setAuthenticated(client *c, bool authenticated);

/* No event will come for input that has already been read. So a client that has been unblocked,
 * or has used up its time slice, is put in line for beforesleep. */
extern list clientsToResume;
void resumeLater(client *c);

#endif
