/* Puts the load generator on a server and boils the outcome down to figures. */
#ifndef MEASURE_H
#define MEASURE_H

#include "servers.h"

/* Times are in microseconds. CPU and context switches are the server's, for one request. */
typedef enum Metric {
    REQUESTS,
    THROUGHPUT,
    CPU,
    P50,
    P99,
    SWITCHES,
    PER_FSYNC,
    METRIC_COUNT
} Metric;

typedef struct Figures {
    double of[METRIC_COUNT];
    char excuse[32]; /* why there are no figures, or "" */
} Figures;

/* One run of clients that are already connected. */
Figures measureOnce(const Server *server, const Crowd *active, double seconds);

typedef struct Work {
    const ServerKind *kind;
    const char *flags; /* for the server */
    int active, idle;
    Figures figures;
} Work;

/* One run, on a server that is started for it. */
Figures measureFreshServer(const Work *work);

/* Stores each figure's median over several runs. Give it all the points of a chart at once. */
void measureInTurns(Work works[], int count);

/* The figure, or the excuse. */
const char *describeFigure(const Figures *figures, Metric metric);

/* `wanted`, or with a low ulimit -n what is left of it once `others` have their descriptors. */
int fitClients(int wanted, int others);

#endif
