/* The server under test. A check has one at a time. */
#ifndef CHECKER_SERVER_H
#define CHECKER_SERVER_H

#include "../../common/server.h"

extern int serverPort;

/* Starts the server on a free port and waits until it listens. The check fails if it does not.
 * Flags go after --port, as in startServer(FLAGS("--timeout", "1")). NULL adds none. */
void startServer(const char *const flags[]);
void startServerWith(const char *const flags[], const ProcessOptions *options);
bool tryStartServer(const char *const flags[], const ProcessOptions *options);

/* Runs the server's command with that --port, and neither waits nor judges. */
void launch(const char *port, const char *const flags[], const ProcessOptions *options);

/* The flag that the server was started with, if it would have started with any flag at all. */
const char *flagMaybeIgnored(void);

/* Stops the server, failing the check if it had died or a sanitizer has anything to report. */
void stopServer(void);
/* For a server that was meant to exit: fails on a sanitizer's report, then forgets the server. */
void releaseServer(void);

#endif
