/* A Redis that keeps a log, in a folder that goes with the check. Nothing here knows the log's name
 * or its format. */
#ifndef CHECKER_LOGGING_H
#define CHECKER_LOGGING_H

#include "../../common/process.h"

#define LOGGING FLAGS("--appendonly", "yes", "--dir", logFolder)
#define SYNCING FLAGS("--appendonly", "yes", "--dir", logFolder, "--appendfsync", "always")

extern char logFolder[512];
void makeLogFolder(void);

/* Returns a client of a server that has acknowledged one write: `first` is `kept`. */
int startLogging(const char *const flags[], const ProcessOptions *options);
void crash(void);
/* Each returns a client. The second skips the check if the server refuses to start. */
int restart(void);
int restartOnTornLog(void);

/* The log is taken to be the largest file in the folder. Tearing cuts its last command short. */
off_t logSize(void);
void tearLog(void);

#endif
