/* REPLCONF: what a replica tells its master, in pairs of a name and a value. */
#include "replication.h"

static void noteAcknowledgement(replica *r, slice value) {
    long long offset;
    if (!r || !parseInteger(value, &offset) || offset <= r->acknowledged) return;
    r->acknowledged = offset;
    stream.hasNewAcks = true;
}

/* Returns whether to go on. ACK and GETACK get no reply, whoever sends them. */
static bool takePair(client *c, slice name, slice value) {
    if (sliceIsWord(name, "listening-port")) {
        long long port;
        if (!getInteger(c, value, &port)) return false;
        c->listeningPort = port & 0xffff;
        return true;
    }
    if (sliceIsWord(name, "capa") || sliceIsWord(name, "ip-address")) return true; /* not needed */
    if (sliceIsWord(name, "ack"))
        noteAcknowledgement(c->replica, value);
    else if (!sliceIsWord(name, "getack"))
        addReplyError(c, "ERR Unrecognized REPLCONF option: %.*s", SHOWN(name));
    return false;
}

void replconfCommand(client *c) {
    if (c->argc % 2 == 0) {
        addReplyError(c, SYNTAX_ERROR);
        return;
    }
    for (int i = 1; i < c->argc; i += 2)
        if (!takePair(c, c->argv[i], c->argv[i + 1])) return;
    addReplyOk(c);
}
