/* A Redis that keeps a log in testFolder. */
#ifndef CHECKER_LOGFILE_H
#define CHECKER_LOGFILE_H

#include <stddef.h>

/* For a CHECK, which knows neither the log's name nor its format. */

/* Adds the flags that turn the log on. */
const char *withLog(const char *flags);
/* Returns a client of a server that has acknowledged one write: `first` is KEPT. */
int startLogging(const char *flags);
#define KEPT "$4\r\nkept\r\n"
/* Each returns a client. To the second, a server that refuses to start only lacks something. */
int restartLogging(const char *flags);
int restartOnTornLog(void);
/* The log is taken to be the largest file in the folder. Tearing cuts its last command short. */
long largestFileSize(void);
void tearLog(void);

/* For a step's check or a TEST, which keeps NUL bytes out of the log. */

#define LOG_NAME "appendonly.aof"
const char *logPath(void);
const char *readFile(const char *path);
void writeLog(const char *bytes, size_t length);
long logSize(void);
void expectLog(const char *wanted);
/* Each starts a server on the log, and returns a client of it once that is loaded. */
int loadLog(const char *flags);
int crashAndReload(void);

#endif
