#include "traffic.h"
#include "ae/ae.h"

trafficStats traffic;

void sampleTraffic(void) {
    static long long lastTime, lastBytesRead;
    /* Measured, not worked out from --hz: a timer is never early, but it can be late. */
    long long now = aeNowNs();
    if (lastTime && now > lastTime)
        traffic.bytesPerSecond = (traffic.bytesRead - lastBytesRead) * 1e9 / (now - lastTime);
    if (traffic.bytesPerSecond > traffic.peakBytesPerSecond)
        traffic.peakBytesPerSecond = traffic.bytesPerSecond;
    lastTime = now;
    lastBytesRead = traffic.bytesRead;
}
