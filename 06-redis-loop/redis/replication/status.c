/* ROLE, and INFO's lines about snapshots and replication. The names are Redis's. */
#include "../../address.h"
#include "replication.h"

void describeSnapshots(buffer *out) {
    bufferPrintf(out, "rdb_bgsave_in_progress:%d\r\nrdb_last_bgsave_status:%s\r\n", child.pid != 0,
                 *child.problem ? "err" : "ok");
    if (*child.problem) bufferPrintf(out, "rdb_last_bgsave_error:%s\r\n", child.problem);
    bufferPrintf(out, "latest_fork_usec:%lld\r\n", child.forkNs / 1000);
}

static const char *describeLink(void) {
    if (master.state == LINK_STOPPED) return "stopped";
    if (master.state <= LINK_CONNECTING)
        return master.state == LINK_DOWN ? "connect" : "connecting";
    if (master.state <= LINK_SENT_PSYNC) return "handshake";
    return master.state == LINK_UP ? "connected" : "sync";
}

void replicationSection(buffer *out) {
    static const char *const states[] = {"wait_bgsave", "wait_bgsave", "send_bulk", "online"};
    bufferPrintf(out, "# Replication\r\nrole:%s\r\n", stream.isReplica ? "slave" : "master");
    if (stream.isReplica) {
        bufferPrintf(out, "master_host:%s\r\nmaster_port:%d\r\nmaster_link_status:%s\r\n",
                     master.host, master.port, master.state == LINK_UP ? "up" : "down");
        bufferPrintf(out, "master_sync_in_progress:%d\r\nslave_repl_offset:%lld\r\n",
                     master.state >= LINK_AWAITS_SNAPSHOT && master.state < LINK_UP, stream.offset);
        if (*master.problem) bufferPrintf(out, "master_link_error:%s\r\n", master.problem);
    }
    int count = 0;
    FOR_EACH_REPLICA (r)
        bufferPrintf(out, "slave%d:ip=%s,port=%d,state=%s,offset=%lld\r\n", count++,
                     describePeerAddress(r->conn->fd).host, r->port, states[r->state],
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
        addReplyBulk(c, sliceOf(describeLink()));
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
