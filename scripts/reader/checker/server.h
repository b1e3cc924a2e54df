/* The server under test. A check has one at a time. */
#ifndef CHECKER_SERVER_H
#define CHECKER_SERVER_H

#include "verdict.h"

#define FLAGS(...) ((const char *const[]){__VA_ARGS__, NULL})

#define USE_THE_PORT "Listen on the port that --port gives. A wrapper script must pass \"$@\" on."

extern Process server;
extern pid_t serverPid; /* the process that holds the port: server.pid, or one that it started */
extern int serverPort;
extern bool serverHasListened; /* on the port that it was given */
extern bool serverMayDelay;    /* it was given flags or limits, so an answer may wait for a timer */

/* A TEST, unlike a CHECK, knows that the server is the book's. */
bool isBookTest(void);

/* Starts the server on a free port and waits until it listens. The check fails if it does not.
 * Flags go after --port, as in startServer(FLAGS("--timeout", "1")). NULL adds none. */
void startServer(const char *const flags[]);
void startServerWith(const char *const flags[], const ProcessOptions *options);
bool tryStartServer(const char *const flags[], const ProcessOptions *options);

/* Replaces the server with one that is given that --port, and does not judge. On Linux, unless the
 * port is 0, it waits while the server is starting. */
void launch(const char *port, const char *const flags[], const ProcessOptions *options);
/* After a launch: whether it came to listen on serverPort. */
bool serverListens(void);
/* Linux only. Waits until it exits, listens on `port` (unless that is 0), or has come to rest. */
void awaitStart(int port);
/* Keeps the next launch from ending this server, or its children. */
Process setServerAside(void);

/* The flag that the server was started with, if it would have started with any flag at all. */
const char *flagMaybeIgnored(void);

void signalServer(int signalNumber);
/* All that clients do between these two reaches the server in one turn of its loop. */
void freezeServer(void);
void thawServer(void);
/* Sends the signal, and waits up to `seconds`. Returns exitCode(). */
int endServer(int signalNumber, double seconds);

/* Each fails if a sanitizer has anything to report. The first also fails if the server had died. */
void stopServer(void);
void killServer(void);
void expectAnyExit(void);
void expectExit(int status);
/* For a server that was meant to exit. Its children and its output go too. */
void releaseServer(void);
/* It has ended, and none of those ended it or expected that. */
bool serverHasDied(void);

/* Built with ASan or TSan, which hold on to freed memory and make each thread costly. */
bool serverIsSanitized(void);

#endif
