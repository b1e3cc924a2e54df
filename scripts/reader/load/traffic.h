/* Puts clients to work. An active client sends a request, checks the reply byte by byte, and sends
 * the next. A flooding one sends for as long as its socket takes more, and never reads. */
#ifndef TRAFFIC_H
#define TRAFFIC_H

#include "crowd.h"
#include "latency.h"

#include <sys/types.h>

/* All flooding stops here, so that a server without back-pressure cannot eat the machine. */
#define FLOOD_LIMIT (512LL << 20)

typedef struct Outcome {
    double seconds;
    Latencies latencies; /* its count is the number of requests answered */
    long long floodedBytes;
    int floodersClosed;
    double serverCpuSeconds; /* these two are negative if unknown */
    long serverSwitches;
    char failure[512]; /* "" if every reply was right */
} Outcome;

typedef struct Traffic {
    const Protocol *protocol;
    Crowd active, flooding;
    size_t requestSize;
    double seconds;
    pid_t server;                               /* 0 if unknown */
    void (*showProgress)(const Outcome *soFar); /* may be NULL */
} Traffic;

Outcome runTraffic(const Traffic *traffic);

#endif
