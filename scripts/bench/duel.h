/* The table of targets. A row sets our side against a peer. The sides take turns, and the ratio is
 * taken within each round, so that a noisy moment falls on both alike. */
#ifndef DUEL_H
#define DUEL_H

#include "samples.h"
#include "table.h"

typedef struct Side {
    const char *name;
    const void *subject; /* what `measure` is given */
    Samples samples;
} Side;

void alternate(Side sides[], int sideCount, int rounds, double (*measure)(const void *subject));

/* `limit` is the greatest ratio that meets the target, or 0 if the row is only for comparison. */
void addRatioRow(const char *work, const Side *ours, const Side *peer, double limit,
                 const char *unit);
void addAmountRow(const char *work, double ours, double limit, const char *unit);
void addSkippedRow(const char *work, const char *reason);

/* Does nothing if there are no rows. */
void publishTargets(void);

#endif
