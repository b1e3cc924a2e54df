/* How much clients send, and how fast. */
#ifndef TRAFFIC_H
#define TRAFFIC_H

typedef struct trafficStats {
    long long bytesRead;
    long long bytesPerSecond; /* between the last two samples */
    long long peakBytesPerSecond;
} trafficStats;

extern trafficStats traffic;

/* A rate needs two readings and the time between them, so call this regularly. */
void sampleTraffic(void);

#endif
