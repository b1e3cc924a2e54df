#include "samples.h"

#include "../../common/common.h"

#include <assert.h>
#include <stdlib.h>

void addSample(Samples *samples, double value) {
    assert(samples->count < MAX_SAMPLES);
    samples->values[samples->count++] = value;
}

static int compareValues(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double quantile(const Samples *samples, double fraction) {
    if (samples->count == 0) return UNKNOWN;
    Samples sorted = *samples;
    qsort(sorted.values, sorted.count, sizeof *sorted.values, compareValues);
    return sorted.values[(int)(fraction * (sorted.count - 1))];
}

double median(const Samples *samples) {
    return quantile(samples, 0.5);
}
