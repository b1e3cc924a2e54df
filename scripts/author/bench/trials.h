/* Every benchmark measures some programs at some counts, of clients or timers, round after round.
 * A machine's speed drifts from second to second, so all the trials take turns in short runs, and
 * a ratio is taken within each round. */
#ifndef TRIALS_H
#define TRIALS_H

#include "servers.h"

enum { MAX_COUNTS = 6, MAX_FIGURES = 6, MAX_ROUNDS = 33 };

#define COUNTS(...) ((int[]){__VA_ARGS__, 0})

typedef struct Trial {
    const Program *program;
    int count, rounds;
    double figures[MAX_ROUNDS][MAX_FIGURES];
    char excuse[32]; /* why there are no figures, or "" */
} Trial;

typedef struct Grid {
    int counts, programs;
    Trial at[MAX_COUNTS][MAX_PROGRAMS];
} Grid;

/* Stores the figures of one run. Returns NULL, or else an excuse. */
typedef const char *Measure(const Program *program, int count, double figures[]);

Grid runTrials(Programs programs, const int counts[], int rounds, Measure *measure);

/* The figure that lies `fraction` of the way from its least to its greatest. UNKNOWN if none. */
double quantile(const Trial *trial, int figure, double fraction);

/* One trial's first figure over another's, round by round. */
Trial ratiosOf(const Trial *ours, const Trial *other);

#endif
