/* What the faulty servers share. Each is sound but for the one mistake that `--fault NAME`
 * switches on, and is designed unlike the book's stages. Do not learn from them. */
#ifndef FAULTY_SETUP_H
#define FAULTY_SETUP_H

#include "../../common/clock.h"

#include <stdbool.h>

enum { MAX_FDS = 10100, READ_SIZE = 4096 };

typedef struct Flags {
    int port, redisPort, maxClients, timeout;
    const char *fault, *bind, *dir, *appendOnly;
    bool quiet, trace;
} Flags;

extern Flags flags;

/* Reads the flags, raises the descriptor limit, and has SIGINT and SIGTERM exit with 0. */
void setUp(char **argv);
bool fault(const char *name);
_Noreturn void die(const char *what);
int listenOn(int *port); /* a 0 is replaced by the port that it got */
void sayFull(int fd);

#endif
