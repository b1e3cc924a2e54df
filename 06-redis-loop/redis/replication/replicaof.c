/* Becoming a replica, and a master again. */
#include "replication.h"

#include <arpa/inet.h>
#include <string.h>

/* A waiter would pop what the master pushes, and a transaction may have queued a write. */
static void dismissWriters(const client *c) {
    for (connection *conn = listFirst(&openConnections), *next; conn; conn = next) {
        next = conn->node.next->owner;
        client *other = conn->protocol == c->conn->protocol ? conn->state : NULL;
        if (other && other->multi == MULTI_QUEUEING) other->multi = MULTI_DOOMED;
        if (other && other->replica) connClose(conn, "its master has become a replica");
        if (!other || !other->blocked || listIsLinked(&other->resumeNode)) continue;
        addReplyError(other, "UNBLOCKED force unblock from blocking operation, instance state "
                             "changed (master -> replica?)");
        connCloseAfterReply(conn, "was waiting when the server became a replica");
    }
}

static void follow(client *c, const char *host, int port) {
    closeLink(LINK_DOWN);
    snprintf(master.host, sizeof master.host, "%s", host);
    master.port = port;
    master.loop = c->conn->loop;
    master.problem[0] = '\0';
    stream.isReplica = true;
    dismissWriters(c);
    connectToMaster();
    addReplyOk(c);
}

/* No names but localhost: looking one up is a blocking call. */
void replicaofCommand(client *c) {
    char host[sizeof master.host], ignored[sizeof(struct in6_addr)];
    snprintf(host, sizeof host, "%.*s",
             SHOWN(sliceIsWord(c->argv[1], "localhost") ? sliceOf("127.0.0.1") : c->argv[1]));
    long long port;
    if (sliceIsWord(c->argv[1], "no") && sliceIsWord(c->argv[2], "one")) {
        closeLink(LINK_STOPPED);
        if (stream.isReplica) startNewHistory(); /* our writes will not be the old master's */
        stream.isReplica = false;
        addReplyOk(c);
    } else if (!parseInteger(c->argv[2], &port) || port < 0 || port > 65535) {
        addReplyError(c, "ERR Invalid master port");
    } else if (inet_pton(AF_INET, host, ignored) != 1 && inet_pton(AF_INET6, host, ignored) != 1) {
        addReplyError(c, "ERR the master must be localhost or a numeric address");
    } else if (master.state != LINK_STOPPED && !strcmp(host, master.host) && port == master.port) {
        addReplyStatus(c, "OK Already connected to specified master");
    } else {
        follow(c, host, port);
    }
}

/* READONLY and READWRITE are for a cluster's replicas. Some clients send them to any server, and
 * carry on only after this very error. */
void readonlyCommand(client *c) {
    addReplyError(c, "ERR This instance has cluster support disabled");
}
