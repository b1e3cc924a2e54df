/* Repeated measurements of one thing. */
#ifndef SAMPLES_H
#define SAMPLES_H

#define MAX_SAMPLES 64

typedef struct Samples {
    double values[MAX_SAMPLES];
    int count;
} Samples;

void addSample(Samples *samples, double value);

/* The sample that lies `fraction` of the way from the least to the greatest. UNKNOWN if none. */
double quantile(const Samples *samples, double fraction);
double median(const Samples *samples);

#endif
