/* INFO: what the server is doing, a section at a time. */
#include "../traffic.h"
#include "base/clock.h"
#include "clients/blocking.h"
#include "clients/reply.h"
#include "command.h"
#include "data/keyspace.h"
#include "log/aof.h"
#include "replication/replication.h"
#include "snapshot/snapshot.h"
#include "table.h"

#include <unistd.h>

static void field(buffer *out, const char *name, long long value) {
    bufferPrintf(out, "%s:%lld\r\n", name, value);
}

static void serverSection(buffer *out) {
    bufferPrintf(out, "# Server\r\nredis_version:" REDIS_VERSION "\r\nredis_mode:standalone\r\n");
    bufferPrintf(out, "multiplexing_api:%s\r\n", aeGetApiName());
    field(out, "process_id", getpid());
    field(out, "tcp_port", options.redisPort);
    field(out, "uptime_in_seconds", (now.ns - now.startedNs) / AE_NS_PER_MS / 1000);
    field(out, "hz", options.hz);
}

static void clientsSection(buffer *out) {
    bufferPrintf(out, "# Clients\r\n");
    field(out, "connected_clients", connectionCount);
    field(out, "maxclients", options.maxClients);
    field(out, "blocked_clients", blockedClients);
}

static void memorySection(buffer *out) {
    bufferPrintf(out, "# Memory\r\n");
    field(out, "used_memory",
          bytesOfData() + connectionCount * (sizeof(connection) + sizeof(client)));
}

static void persistenceSection(buffer *out) {
    bufferPrintf(out, "# Persistence\r\n");
    field(out, "loading", aof.loading);
    field(out, "aof_enabled", options.appendOnly);
    field(out, "aof_fsyncs", aof.fsyncs);
    field(out, "rdb_bgsave_in_progress", child.pid != 0);
    field(out, "rdb_last_save_time", lastSave.succeededAt);
    bufferPrintf(out, "rdb_last_bgsave_status:%s\r\n", *lastSave.problem ? "err" : "ok");
    if (*lastSave.problem) bufferPrintf(out, "rdb_last_bgsave_error:%s\r\n", lastSave.problem);
    field(out, "latest_fork_usec", child.forkNs / 1000);
}

static void statsSection(buffer *out) {
    bufferPrintf(out, "# Stats\r\n");
    field(out, "total_connections_received", clientsAccepted);
    field(out, "total_commands_processed", commandsProcessed);
    field(out, "total_net_input_bytes", traffic.bytesRead);
    bufferPrintf(out, "instantaneous_input_kbps:%.2f\r\n", traffic.bytesPerSecond / 1024.0);
    field(out, "expired_keys", expiredKeys);
}

static void eventloopSection(buffer *out) {
    bufferPrintf(out, "# Eventloop\r\n");
    field(out, "eventloop_cycles", now.turns);
    field(out, "eventloop_asleep_usec", now.asleepNs / 1000);
    field(out, "eventloop_awake_usec", (now.ns - now.startedNs - now.asleepNs) / 1000);
}

static void commandstatsSection(buffer *out) {
    bufferPrintf(out, "# Commandstats\r\n");
    for (const command *cmd = commandTable; cmd->name; cmd++) {
        if (cmd->calls == 0) continue;
        bufferPrintf(out, "cmdstat_%s:calls=%lld,usec=%lld,usec_per_call=%.2f\r\n", cmd->name,
                     cmd->calls, cmd->totalNs / 1000, cmd->totalNs / 1000.0 / cmd->calls);
    }
}

static void keyspaceSection(buffer *out) {
    bufferPrintf(out, "# Keyspace\r\n");
    if (keyspace.count == 0) return;
    bufferPrintf(out, "db0:keys=%zu,expires=%zu,buckets=%zu,rehashing=%d\r\n", keyspace.count,
                 countKeysWithDeadline(), keyspace.size, keyspace.oldBuckets != NULL);
}

static bool isRequested(const client *c, const char *section, bool byDefault) {
    for (int i = 1; i < c->argc; i++) {
        slice word = c->argv[i];
        if (sliceIsWord(word, section) || sliceIsWord(word, "all") ||
            sliceIsWord(word, "everything"))
            return true;
        if (byDefault && sliceIsWord(word, "default")) return true;
    }
    return byDefault && c->argc == 1;
}

void infoCommand(client *c) {
    static const struct {
        const char *name;
        void (*write)(buffer *out);
        bool byDefault;
    } sections[] = {
        {"server", serverSection, true},
        {"clients", clientsSection, true},
        {"memory", memorySection, true},
        {"persistence", persistenceSection, true},
        {"stats", statsSection, true},
        {"replication", replicationSection, true},
        {"eventloop", eventloopSection, true},
        /* A line for each command would be too long to show unasked. */
        {"commandstats", commandstatsSection, false},
        {"keyspace", keyspaceSection, true},
    };
    buffer text = {0};
    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        if (!isRequested(c, sections[i].name, sections[i].byDefault)) continue;
        if (text.length > 0) bufferPrintf(&text, "\r\n");
        sections[i].write(&text);
    }
    addReplyVerbatim(c, bufferContents(&text));
    bufferClear(&text);
}
