/* Listening sockets. Each hands the clients it accepts to its own protocol. */
#ifndef LISTENER_H
#define LISTENER_H

#include "connection.h"

/* Listens at every --bind address, and returns the port, which for 0 the kernel chose.
 * Both exit on failure; `portFlag` is for the message. */
int listenOnPort(aeEventLoop *loop, int port, const char *portFlag, const protocol *protocol);
void listenOnPath(aeEventLoop *loop, const char *path, const protocol *protocol);
void closeListeners(aeEventLoop *loop);

#endif
