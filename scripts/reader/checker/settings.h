/* What the command line asked for, beside what is in the runner's `suite`. */
#ifndef CHECKER_SETTINGS_H
#define CHECKER_SETTINGS_H

#include <stdbool.h>

typedef struct Settings {
    int stage;
    char **command;  /* the server and its own arguments */
    char *only;      /* names of checks, with commas or spaces between */
    double patience; /* how long a server may keep us waiting */
    int clients;     /* how many make a crowd */
    bool list;
    bool demand;     /* to lack what a check needs is a failure, and no reason to skip it */
    bool strict;     /* the server is one of the book's: hold it to the book's figures and words */
    bool usesSelect; /* it cannot go past FD_SETSIZE */
    bool needsOtherFolder; /* it would load a snapshot that the reader has left in this one */
    bool hasRedisPort;     /* it takes --redis-port */
} Settings;

extern Settings settings;

void parseSettings(int argc, char **argv);

#endif
