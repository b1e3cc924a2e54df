/* What the layers of stages 04 and 06 cost over the bare epoll loop of stage 03. */
#include "benchmarks.h"
#include "duel.h"
#include "measure.h"

/* Each round has a fresh server, so that no side keeps a lucky or unlucky layout in memory. */
static double measureFreshServer(const void *subject) {
    Server server = startServer(subject, "", "");
    Crowd crowd = gatherAll(&server, 50);
    double microseconds = measureOnce(&server, &crowd, 0.2).of[CPU];
    dismissCrowd(&crowd);
    stopServer(&server);
    return microseconds;
}

void targetEcho(void) {
    if (whyAbsent(&stage03)) {
        addSkippedRow("Echo, 50 clients", "stage 03 needs Linux");
        return;
    }
    Side sides[] = {{.name = "stage 03", .subject = &stage03},
                    {.name = "stage 04", .subject = &stage04},
                    {.name = "stage 06", .subject = &stage06}};
    alternate(sides, COUNT_OF(sides), 33, measureFreshServer);
    addRatioRow("Echo on 04, 50 clients", &sides[1], &sides[0], 1.05, "µs");
    addRatioRow("Echo on 06, 50 clients", &sides[2], &sides[0], 1.05, "µs");
}
