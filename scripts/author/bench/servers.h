/* The programs that are measured, and how to start and load those that are servers. */
#ifndef SERVERS_H
#define SERVERS_H

#include "../../reader/load/format.h"
#include "../../reader/load/traffic.h"
#include "programs.h"

/* Emptied whenever a server starts. */
#define SCRATCH_FOLDER "build/bench-scratch"

enum { MAX_PEERS = 16, MAX_PROGRAMS = MAX_PEERS + 8 };

typedef struct Program {
    const char *name, *path;
    const char *flags; /* a server's end with the flag that takes the port */
    const Protocol *protocol;
} Program;

typedef const Program *const *Programs; /* up to a NULL */
#define PROGRAMS(...) ((const Program *const[]){__VA_ARGS__, NULL})

extern const Program stage01, stage02, stage03, stage04, stage05, stage06;
extern const Program stage04Select, stage04Poll, stage04Native, stage06Redis, redisServer;
extern const Program stage06Timed; /* with stopwatch/turns.c linked in */
extern const Program floorServer;  /* floor/main.c */

typedef struct Server {
    const Program *program;
    Process process;
    Target target;
} Server;

/* NULL if the program can be run here, and otherwise a few words for its cell of a table. */
const char *whyAbsent(const Program *program);

/* `wrapper` goes before the command and `moreFlags` after it. Either may be "". */
Server startServer(const Program *program, const char *wrapper, const char *moreFlags);
void stopServer(Server *server);

/* Puts clients that are already connected to work. Every reply must be right. */
Outcome loadServer(const Server *server, Crowd active, double seconds);

/* Lowers the first count that ulimit -n has no room for beside `others`, and ends the list there.
 */
int *fitClients(int counts[], int others);

#endif
