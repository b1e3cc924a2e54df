#include "latency.h"

/* A bucket is named as a floating-point number is: by the leading bits of the nanoseconds, and by
 * how many bits were dropped after them. Each doubling of the time has STEPS buckets. */
#define STEPS 64

void recordLatency(Latencies *latencies, double seconds) {
    long long leading = (long long)(seconds * 1e9);
    int dropped = 0;
    for (; leading >= 2 * STEPS; leading /= 2) dropped++;
    latencies->buckets[dropped * STEPS + leading]++;
    latencies->count++;
}

static double middleOf(int bucket) {
    int dropped = bucket < STEPS ? 0 : bucket / STEPS - 1;
    return (bucket - dropped * STEPS + 0.5) * (double)(1LL << dropped) / 1e9;
}

double latencyPercentile(const Latencies *latencies, double percent) {
    long long seen = 0;
    for (int bucket = 0; bucket < LATENCY_BUCKETS; bucket++) {
        seen += latencies->buckets[bucket];
        if (seen > 0 && 100.0 * (double)seen >= percent * (double)latencies->count)
            return middleOf(bucket);
    }
    return 0;
}
