#include "trials.h"

#include <stdio.h>
#include <stdlib.h>

/* One that has an excuse would only give it again. */
static void runOnce(Trial *trial, Measure *measure) {
    if (trial->excuse[0]) return;
    const char *excuse = trial->rounds ? NULL : whyAbsent(trial->program);
    if (!excuse) excuse = measure(trial->program, trial->count, trial->figures[trial->rounds]);
    if (excuse)
        snprintf(trial->excuse, sizeof trial->excuse, "%s", excuse);
    else
        trial->rounds++;
}

Grid runTrials(Programs programs, const int counts[], int rounds, Measure *measure) {
    Grid grid = {0};
    while (programs[grid.programs]) grid.programs++;
    while (counts[grid.counts]) grid.counts++;
    int total = grid.counts * grid.programs;
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < total; i++) {
            int next = (round + i) % total; /* nobody always goes first */
            Trial *trial = &grid.at[next / grid.programs][next % grid.programs];
            trial->program = programs[next % grid.programs];
            trial->count = counts[next / grid.programs];
            showStatus(formatText("round %d of %d: %s", round + 1, rounds, trial->program->name));
            runOnce(trial, measure);
        }
    }
    return grid;
}

static int compareValues(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double quantile(const Trial *trial, int figure, double fraction) {
    if (trial->rounds == 0) return UNKNOWN;
    double sorted[MAX_ROUNDS];
    for (int i = 0; i < trial->rounds; i++) sorted[i] = trial->figures[i][figure];
    qsort(sorted, trial->rounds, sizeof *sorted, compareValues);
    return sorted[(int)(fraction * (trial->rounds - 1))];
}

Trial ratiosOf(const Trial *ours, const Trial *other) {
    Trial ratios = {0};
    for (int i = 0; ours != other && i < ours->rounds; i++)
        if (other->figures[i][0] > 0)
            ratios.figures[ratios.rounds++][0] = ours->figures[i][0] / other->figures[i][0];
    return ratios;
}
