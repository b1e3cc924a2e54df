/* The servers that are measured, and how to start each. */
#ifndef SERVERS_H
#define SERVERS_H

#include "../../reader/load/crowd.h"
#include "programs.h"

/* Emptied whenever a server starts. */
#define SCRATCH_FOLDER "build/bench-scratch"

typedef struct ServerKind {
    const char *name, *program;
    const char *flags; /* these end with the flag that takes the port */
    const Protocol *protocol;
} ServerKind;

extern const ServerKind stage01, stage02, stage03, stage04, stage05, stage06;
extern const ServerKind stage04Select, stage04Poll, stage04Native, stage06Redis, redisServer;
extern const ServerKind stage06Timed; /* with stopwatch/turns.c linked in */
extern const ServerKind floorServer;  /* floor/main.c */

typedef struct Server {
    const ServerKind *kind;
    Process process;
    Target target;
} Server;

/* NULL if the server can be run here, and otherwise a few words for its cell of a table. */
const char *whyAbsent(const ServerKind *kind);

/* `wrapper` goes before the command and `moreFlags` after it. Either may be "". */
Server startServer(const ServerKind *kind, const char *wrapper, const char *moreFlags);
void stopServer(Server *server);

/* A number from a Redis server's INFO, or UNKNOWN if it has no such field. */
double readInfo(const Server *server, const char *field);

#endif
