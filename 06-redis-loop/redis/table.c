#include "table.h"
#include "clients/reply.h"
#include "replication/replication.h"

#include <string.h>

static commandProc commandCountCommand, helpCommand;

/* Searched from the top, so the busiest commands come first. */
command commandTable[] = {
    {"get", getCommand, 2, .flags = CMD_KEYS},
    {"set", setCommand, -3, .flags = CMD_WRITE},
    {"incr", incrCommand, 2, .flags = CMD_WRITE},
    {"incrby", incrCommand, 3, .flags = CMD_WRITE},
    {"decr", decrCommand, 2, .flags = CMD_WRITE},
    {"decrby", decrCommand, 3, .flags = CMD_WRITE},
    {"setex", setexCommand, 4, .flags = CMD_REWRITTEN},
    {"psetex", psetexCommand, 4, .flags = CMD_REWRITTEN},
    {"setnx", setnxCommand, 3, .flags = CMD_WRITE},
    {"strlen", strlenCommand, 2, .flags = CMD_KEYS},
    {"mget", mgetCommand, -2, .flags = CMD_KEYS},
    {"mset", msetCommand, -3, .flags = CMD_WRITE},

    {"lpush", lpushCommand, -3, .flags = CMD_WRITE},
    {"rpush", rpushCommand, -3, .flags = CMD_WRITE},
    {"lpop", lpopCommand, -2, .flags = CMD_WRITE},
    {"rpop", rpopCommand, -2, .flags = CMD_WRITE},
    {"llen", llenCommand, 2, .flags = CMD_KEYS},
    {"lrange", lrangeCommand, 4, .flags = CMD_KEYS},
    {"blpop", blpopCommand, -3, .flags = CMD_REWRITTEN},
    {"brpop", brpopCommand, -3, .flags = CMD_REWRITTEN},

    {"del", delCommand, -2, .flags = CMD_WRITE},
    {"unlink", delCommand, -2, .flags = CMD_WRITE},
    {"exists", existsCommand, -2, .flags = CMD_KEYS},
    {"type", typeCommand, 2, .flags = CMD_KEYS},
    {"keys", keysCommand, 2, .flags = CMD_KEYS},
    {"scan", scanCommand, -2, .flags = CMD_KEYS},
    {"dbsize", dbsizeCommand, 1, .flags = CMD_KEYS},
    {"flushall", flushallCommand, -1, .flags = CMD_WRITE},
    {"flushdb", flushallCommand, -1, .flags = CMD_WRITE},
    {"expire", expireCommand, -3, .flags = CMD_WRITE},
    {"pexpire", pexpireCommand, -3, .flags = CMD_WRITE},
    {"expireat", expireatCommand, -3, .flags = CMD_REWRITTEN},
    {"pexpireat", pexpireatCommand, -3, .flags = CMD_WRITE},
    {"ttl", ttlCommand, 2, .flags = CMD_KEYS},
    {"pttl", pttlCommand, 2, .flags = CMD_KEYS},
    {"persist", persistCommand, 2, .flags = CMD_WRITE},

    {"multi", multiCommand, 1, .flags = CMD_NO_QUEUE | CMD_LOGGED},
    {"exec", execCommand, 1, .flags = CMD_NO_QUEUE | CMD_LOGGED | CMD_NO_SLOWLOG},
    {"discard", discardCommand, 1, .flags = CMD_NO_QUEUE},

    {"ping", pingCommand, -1, .flags = CMD_AFTER_LOAD},
    {"echo", echoCommand, 2, .flags = 0},
    {"quit", quitCommand, -1, .flags = CMD_NO_AUTH | CMD_NO_QUEUE},
    {"auth", authCommand, -2, .flags = CMD_NO_AUTH | CMD_SECRET},
    {"hello", helloCommand, -1, .flags = CMD_NO_AUTH | CMD_SECRET},
    {"select", selectCommand, 2, .flags = CMD_LOGGED},
    {"client", NULL, -2, .flags = 0},
    {"client|id", clientIdCommand, 2, .flags = 0},
    {"client|setname", clientSetnameCommand, 3, .flags = 0},
    {"client|getname", clientGetnameCommand, 2, .flags = 0},
    {"client|setinfo", clientSetinfoCommand, 4, .flags = 0},
    {"client|list", clientListCommand, -2, .flags = CMD_ADMIN},
    {"client|help", helpCommand, 2, .flags = 0},

    {"info", infoCommand, -1, .flags = 0},
    {"monitor", monitorCommand, 1, .flags = CMD_ADMIN},
    {"debug", debugCommand, -2, .flags = CMD_ADMIN},
    {"shutdown", shutdownCommand, -1, .flags = CMD_ADMIN | CMD_NO_MULTI},
    {"command", NULL, -2, .flags = 0},
    {"command|count", commandCountCommand, 2, .flags = 0},
    {"command|help", helpCommand, 2, .flags = 0},
    {"config", NULL, -2, .flags = 0},
    {"config|get", configGetCommand, -3, .flags = CMD_ADMIN},
    {"config|help", helpCommand, 2, .flags = 0},
    {"slowlog", NULL, -2, .flags = 0},
    {"slowlog|get", slowlogGetCommand, -2, .flags = CMD_ADMIN},
    {"slowlog|len", slowlogLenCommand, 2, .flags = CMD_ADMIN},
    {"slowlog|reset", slowlogResetCommand, 2, .flags = CMD_ADMIN},
    {"slowlog|help", helpCommand, 2, .flags = 0},

    {"bgsave", bgsaveCommand, -1, .flags = CMD_ADMIN | CMD_NO_MULTI | CMD_AFTER_LOAD},
    {"lastsave", lastsaveCommand, 1, .flags = 0},
    {"psync", psyncCommand, -3, .flags = CMD_ADMIN | CMD_NO_MULTI | CMD_AFTER_LOAD},
    {"replconf", replconfCommand, -1, .flags = CMD_ADMIN | CMD_NO_MULTI},
    {"wait", waitCommand, 3, .flags = CMD_AFTER_LOAD},
    {"replicaof", replicaofCommand, 3, .flags = CMD_ADMIN | CMD_NO_MULTI | CMD_AFTER_LOAD},
    {"slaveof", replicaofCommand, 3, .flags = CMD_ADMIN | CMD_NO_MULTI | CMD_AFTER_LOAD},
    {"role", roleCommand, 1, .flags = 0},
    {"readonly", readonlyCommand, 1, .flags = 0},
    {"readwrite", readonlyCommand, 1, .flags = 0},
    {0},
};

command *findCommand(slice name) {
    for (command *cmd = commandTable; cmd->name; cmd++)
        if (sliceIsWord(name, cmd->name)) return subcommandName(cmd) ? NULL : cmd;
    return NULL;
}

/* A command's subcommands are the rows that follow it. */
command *lookupCommand(int argc, const slice *argv) {
    command *cmd = findCommand(argv[0]);
    if (!cmd || cmd->proc || argc == 1) return cmd;
    while (subcommandName(++cmd))
        if (sliceIsWord(argv[1], subcommandName(cmd))) return cmd;
    return NULL;
}

const char *subcommandName(const command *cmd) {
    const char *bar = cmd->name ? strchr(cmd->name, '|') : NULL;
    return bar ? bar + 1 : NULL;
}

bool arityFits(const command *cmd, int argc) {
    return cmd->arity < 0 ? argc >= -cmd->arity : argc == cmd->arity;
}

static void commandCountCommand(client *c) {
    int count = 0;
    for (const command *cmd = commandTable; cmd->name; cmd++) count += !subcommandName(cmd);
    addReplyInteger(c, count);
}

/* An unknown subcommand's error points here. */
static void helpCommand(client *c) {
    const command *first = findCommand(c->argv[0]) + 1;
    int count = 0;
    while (subcommandName(first + count)) count++;
    addReplyArrayLength(c, count);
    for (int i = 0; i < count; i++) addReplyStatus(c, subcommandName(first + i));
}
