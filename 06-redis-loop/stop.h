/* Stopping the loop in good order, on SIGINT or SIGTERM. A second signal exits at once. */
#ifndef STOP_H
#define STOP_H

#include "ae/ae.h"

void watchStopSignals(aeEventLoop *loop);
void requestStop(aeEventLoop *loop, const char *reason);

/* NULL until a stop has been requested. */
const char *stopReason(void);

#endif
