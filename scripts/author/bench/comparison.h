/* Sets stage 06 against others. The sides take turns, and a ratio is taken within each round, so
 * that a noisy moment falls on both alike. */
#ifndef COMPARISON_H
#define COMPARISON_H

#include "samples.h"
#include "servers.h"
#include "table.h"

/* Returns UNKNOWN if the subject cannot be measured here. */
typedef double Measure(const void *subject);

typedef struct Side {
    const char *name;
    const void *subject;
    Samples samples;
} Side;

void alternate(Side sides[], int sideCount, int rounds, Measure *measure);

/* Adds two cells: the median of ours over the other's, and the middle half of those ratios. */
void addRatioCells(Table *table, const Side *ours, const Side *other);

/* Fills and publishes a table with a row for each server, up to a NULL. The first is ours. */
void compareServers(Table *table, const ServerKind *const kinds[], int rounds, Measure *measure);

#endif
