/* The feeder's own clients. */
#ifndef BROWSERS_H
#define BROWSERS_H

#include "ae.h"

/* A connection that gets a higher descriptor is turned away. */
#define SET_SIZE 128

/* Returns the port, which the kernel picks if `port` is 0, or -1 with errno set. */
int listenForBrowsers(aeEventLoop *loop, int port);
/* For beforesleep: sends each browser what it lacks, as far as its socket has room. */
void feedBrowsers(aeEventLoop *loop);

#endif
