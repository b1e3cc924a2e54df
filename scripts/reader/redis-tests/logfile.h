/* The append-only file in the test's folder. Tests keep NUL bytes out of it. */
#ifndef LOGFILE_H
#define LOGFILE_H

#include "client.h"

#define LOG_NAME "appendonly.aof"

const char *readFile(const char *path);
void writeLog(const char *bytes, size_t length);
long logSize(void);
void expectLog(const char *wanted);

/* Each starts a server on the log, and returns a client of it. */
int loadLog(const char *flags);
int crashAndReload(void);

#endif
