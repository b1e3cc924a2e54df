#include "client.h"
#include "../base/memory.h"

#include <stdlib.h>

#define STRANGER_OUTPUT_LIMIT (64 * 1024)

long long clientsAccepted;
list clientsToResume = EMPTY_LIST(clientsToResume);

void createClient(connection *conn) {
    client *c = allocateZeroed(sizeof *c);
    c->conn = conn;
    c->id = ++clientsAccepted;
    c->resp = 2;
    setAuthenticated(c, !options.password);
    conn->state = c;
}

void freeClient(client *c) {
    listRemove(&c->resumeNode);
    listRemove(&c->monitorNode);
    bufferClear(&c->input);
    bufferClear(&c->queued);
    free(c->name);
    free(c->libraryName);
    free(c->libraryVersion);
    free(c);
}

void setAuthenticated(client *c, bool authenticated) {
    c->authenticated = authenticated;
    c->conn->outputLimit = authenticated ? OUTPUT_LIMIT : STRANGER_OUTPUT_LIMIT;
}

void resumeLater(client *c) {
    listAppend(&clientsToResume, &c->resumeNode, c);
}
