/* Every command: its name, its function, and what the checks need to know of it. */
#ifndef REDIS_TABLE_H
#define REDIS_TABLE_H

#include "client.h"

enum {
    CMD_KEYS = 1 << 0,       /* uses the keyspace */
    CMD_LOGGED = 1 << 1,     /* may appear in the AOF */
    CMD_AFTER_LOAD = 1 << 2, /* uses no key, but clients take its success to mean "ready" */
    CMD_NO_AUTH = 1 << 3,    /* may run before AUTH */
    CMD_NO_QUEUE = 1 << 4,   /* runs at once after MULTI */
    CMD_NO_MULTI = 1 << 5,   /* is refused after MULTI */
    CMD_ADMIN = 1 << 6,      /* is hidden from MONITOR */
    CMD_NO_SLOWLOG = 1 << 7,
    CMD_SECRET = 1 << 8, /* its arguments are never shown */
    CMD_WRITE = CMD_KEYS | CMD_LOGGED,
};

typedef void commandProc(client *c);

typedef struct command {
    const char *name;  /* a subcommand's is "parent|child" */
    commandProc *proc; /* NULL if it has subcommands instead */
    int arity;         /* counting the name; -N means at least N */
    int flags;
    long long calls, totalNs;
} command;

extern command commandTable[]; /* ends with a row of zeroes */

/* Both return NULL if there is none. Only lookupCommand goes on to the subcommand. */
command *findCommand(slice name);
command *lookupCommand(int argc, const slice *argv);
/* The part after the bar, or NULL if the row is not a subcommand. */
const char *subcommandName(const command *cmd);
bool arityFits(const command *cmd, int argc);

/* string_commands.c */
commandProc getCommand, setCommand, mgetCommand, msetCommand, incrCommand, decrCommand;
/* key_commands.c */
commandProc delCommand, existsCommand, typeCommand, keysCommand, dbsizeCommand, flushallCommand;
/* expire_commands.c */
commandProc expireCommand, pexpireCommand, pexpireatCommand, ttlCommand, pttlCommand,
    persistCommand;
/* list_commands.c */
commandProc lpushCommand, rpushCommand, lpopCommand, rpopCommand, llenCommand, lrangeCommand,
    blpopCommand;
/* session_commands.c */
commandProc pingCommand, echoCommand, quitCommand, authCommand, helloCommand, selectCommand,
    clientIdCommand, clientSetnameCommand, clientGetnameCommand, clientSetinfoCommand;
/* server_commands.c */
commandProc clientListCommand, commandCountCommand, configGetCommand, debugCommand, shutdownCommand,
    helpCommand;
/* multi.c, info.c, monitor.c and slowlog.c */
commandProc multiCommand, execCommand, discardCommand, infoCommand, monitorCommand,
    slowlogGetCommand, slowlogLenCommand, slowlogResetCommand;

#endif
