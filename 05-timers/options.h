/* The command line. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include <stdbool.h>

typedef struct serverOptions {
    int port;
    const char *bind;
    bool quiet;
    int maxClients;
    bool trace;
    int timeout;
    int hz;
} serverOptions;

extern serverOptions options;

/* Fills in `options`. Exits after --help, and on a mistake. */
void parseOptions(int argc, char **argv);

#endif
