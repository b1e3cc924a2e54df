/* What a command is, and the function of each that is in this folder. */
#ifndef REDIS_COMMANDS_H
#define REDIS_COMMANDS_H

#include "../clients/client.h"

/* Clients choose what to send by this. */
#define REDIS_VERSION "7.0.0"

enum {
    CMD_KEYS = 1 << 0,       /* uses the keyspace */
    CMD_LOGGED = 1 << 1,     /* may appear in the AOF */
    CMD_AFTER_LOAD = 1 << 2, /* uses no key, but clients take its success to mean "ready" */
    CMD_NO_AUTH = 1 << 3,    /* may run before AUTH */
    CMD_NO_QUEUE = 1 << 4,   /* runs at once after MULTI */
    CMD_NO_MULTI = 1 << 5,   /* is refused after MULTI */
    CMD_ADMIN = 1 << 6,      /* is hidden from MONITOR */
    CMD_NO_SLOWLOG = 1 << 7,
    CMD_SECRET = 1 << 8,  /* its arguments are never shown */
    CMD_CHANGES = 1 << 9, /* may change data */
    CMD_WRITE = CMD_KEYS | CMD_CHANGES | CMD_LOGGED,
    CMD_REWRITTEN = CMD_KEYS | CMD_CHANGES, /* is logged as some other command */
};

typedef void commandProc(client *c);

typedef struct command {
    const char *name;  /* a subcommand's is "parent|child" */
    commandProc *proc; /* NULL if it has subcommands instead */
    int arity;         /* counting the name; -N means at least N */
    int flags;
    long long calls, totalNs;
} command;

/* strings.c */
commandProc getCommand, setCommand, setexCommand, psetexCommand, setnxCommand, strlenCommand,
    mgetCommand, msetCommand, incrCommand, decrCommand;
/* keys.c and scan.c */
commandProc delCommand, existsCommand, typeCommand, dbsizeCommand, flushallCommand, keysCommand,
    scanCommand;
/* expiry.c */
commandProc expireCommand, pexpireCommand, expireatCommand, pexpireatCommand, ttlCommand,
    pttlCommand, persistCommand;
/* lists.c */
commandProc lpushCommand, rpushCommand, lpopCommand, rpopCommand, llenCommand, lrangeCommand,
    blpopCommand, brpopCommand;
/* session.c */
commandProc pingCommand, echoCommand, quitCommand, authCommand, helloCommand, selectCommand,
    clientIdCommand, clientSetnameCommand, clientGetnameCommand, clientSetinfoCommand;
/* admin.c */
commandProc clientListCommand, configGetCommand, debugCommand, shutdownCommand;
/* saving.c */
commandProc bgsaveCommand, lastsaveCommand;
bool saveBeforeStopping(void);
/* monitor.c and slowlog.c */
commandProc monitorCommand, slowlogGetCommand, slowlogLenCommand, slowlogResetCommand;

#endif
