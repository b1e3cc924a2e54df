#ifndef OPTIONS_H
#define OPTIONS_H

#include <stdbool.h>

/* All whole numbers but `seconds`. One type lets one table describe the flags. */
typedef struct Options {
    double port, clients, idle, flood, seconds, size, pid;
    bool redis, ipv6;
} Options;

/* Exits after --help, and after saying what is wrong with a flag. */
Options parseOptions(int argc, char **argv);

#endif
