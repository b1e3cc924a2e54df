/* The command line. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include <stdbool.h>

#define MAX_BINDS 8

typedef struct addressList {
    const char *hosts[MAX_BINDS];
    int count;
} addressList;

enum { FSYNC_ALWAYS, FSYNC_EVERYSEC, FSYNC_NO };

typedef struct serverOptions {
    int port;
    addressList bind;
    bool quiet;
    int maxClients;
    bool trace;
    int timeout;
    int hz;
    int redisPort;
    const char *unixSocket;
    const char *password;
    const char *dir;
    int appendOnly;
    int appendFsync;
    int slowlogMicroseconds;
    long long queryBufferLimit;
    const char *snapshotName;
    const char *masterPassword;
    int replTimeout;
} serverOptions;

extern serverOptions options;

/* Fills in `options`. Exits after --help, and on a mistake. */
void parseOptions(int argc, char **argv);

#endif
