/* Percentiles of any number of round trips, in a fixed amount of memory. */
#ifndef LATENCY_H
#define LATENCY_H

#define LATENCY_BUCKETS 4096

typedef struct Latencies {
    long long count, buckets[LATENCY_BUCKETS];
} Latencies;

void recordLatency(Latencies *latencies, double seconds);

/* The time in seconds that `percent` of the round trips stayed within, to better than 1%. */
double latencyPercentile(const Latencies *latencies, double percent);

#endif
