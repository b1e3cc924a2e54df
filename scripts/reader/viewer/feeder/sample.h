/* Puts what the kernel knows of the server into the history, as lines that start with "~ ". */
#ifndef SAMPLE_H
#define SAMPLE_H

#include "ae.h"

#include <stdbool.h>
#include <sys/socket.h>

bool startSampling(aeEventLoop *loop, pid_t server);
/* In a crowd samples are seconds apart, and whoever has pressed a button should not wait. */
void sampleSoon(aeEventLoop *loop);
/* Returns the size of the address, or 0 unless the server listens on this port. */
socklen_t addressOfListener(int port, struct sockaddr_storage *address);

#endif
