/* ROLE, and INFO's section about replication. The names are Redis's. */
#include "../../address.h"
#include "replication.h"

static const char *const linkNames[] = {
    [LINK_STOPPED] = "stopped",       [LINK_DOWN] = "connect",
    [LINK_CONNECTING] = "connecting", [LINK_SHAKES_HANDS] = "handshake",
    [LINK_AWAITS_SNAPSHOT] = "sync",  [LINK_GETS_SNAPSHOT] = "sync",
    [LINK_UP] = "connected",
};

static const char *const replicaNames[] = {
    [WANTS_SNAPSHOT] = "wait_bgsave",
    [AWAITS_SNAPSHOT] = "wait_bgsave",
    [GETS_SNAPSHOT] = "send_bulk",
    [ONLINE] = "online",
};

void replicationSection(buffer *out) {
    bufferPrintf(out, "# Replication\r\nrole:%s\r\n", stream.isReplica ? "slave" : "master");
    if (stream.isReplica) {
        bufferPrintf(out, "master_host:%s\r\nmaster_port:%d\r\nmaster_link_status:%s\r\n",
                     master.host, master.port, master.state == LINK_UP ? "up" : "down");
        bufferPrintf(out, "master_sync_in_progress:%d\r\nslave_repl_offset:%lld\r\n",
                     master.state == LINK_AWAITS_SNAPSHOT || master.state == LINK_GETS_SNAPSHOT,
                     stream.offset);
        if (*master.problem) bufferPrintf(out, "master_link_error:%s\r\n", master.problem);
    }
    int count = 0;
    FOR_EACH_REPLICA (r)
        bufferPrintf(out, "slave%d:ip=%s,port=%d,state=%s,offset=%lld\r\n", count++,
                     describePeerAddress(r->conn->fd).host, r->port, replicaNames[r->state],
                     r->acknowledged);
    bufferPrintf(out, "connected_slaves:%d\r\nmaster_replid:%s\r\nmaster_repl_offset:%lld\r\n",
                 count, replicationId(), stream.offset);
}

void roleCommand(client *c) {
    addReplyArrayLength(c, stream.isReplica ? 5 : 3);
    addReplyBulk(c, sliceOf(stream.isReplica ? "slave" : "master"));
    if (stream.isReplica) {
        addReplyBulk(c, sliceOf(master.host));
        addReplyInteger(c, master.port);
        addReplyBulk(c, sliceOf(linkNames[master.state]));
        addReplyInteger(c, master.state == LINK_UP ? stream.offset : -1);
        return;
    }
    addReplyInteger(c, stream.offset);
    int count = 0;
    FOR_EACH_REPLICA (r) count += r->state == ONLINE;
    addReplyArrayLength(c, count);
    FOR_EACH_REPLICA (r) {
        char room[INTEGER_SIZE];
        if (r->state != ONLINE) continue;
        addReplyArrayLength(c, 3);
        addReplyBulk(c, sliceOf(describePeerAddress(r->conn->fd).host));
        addReplyBulk(c, formatInteger(room, r->port));
        addReplyBulk(c, formatInteger(room, r->acknowledged));
    }
}
