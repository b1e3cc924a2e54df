/* The server under test, one at a time. Flags are one string, split at spaces. */
#ifndef SERVER_H
#define SERVER_H

#include "../../common/common.h"
#include "../../common/runner/runner.h"
#include "../../common/server.h"

extern const char *serverPath;
extern ProcessOptions serverLimits; /* for those started from now on */
extern int echoPort, redisPort;

/* Returns once it listens. If the test leaves it running, stopServer follows by itself. */
void startServer(const char *flags);
/* Adds --appendonly yes, and returns once the log is loaded. */
void startWithLog(const char *flags);

/* Both expect status 0 and no report from a sanitizer. */
void stopServer(void);
void expectCleanExit(void);
void killServer(void);

/* Waits until the server has printed `text`, and returns its output from there on. */
const char *expectPrinted(const char *text);
void expectNotPrinted(const char *text);

/* Starts another server, which must exit with status 1 after an error line that holds `mention`. */
void expectRefusal(const char *flags, const char *mention);

#endif
