/* What one more idle client, or key, adds to the server's memory. */
#include "benchmarks.h"
#include "keys.h"

/* Redis shrinks the buffers of a client that has been idle for over two seconds. */
#define REDIS_SETTLES_IN 4.0

enum { CLIENTS, RESIDENT, VIRTUAL, THREADS, FIGURES };

static const char *measureClient(const Program *program, int count, double figures[]) {
    Server server = startServer(program, "", "");
    pid_t pid = server.process.pid;
    /* The first client pays for things that are done once, such as paging in the code. */
    Crowd first = gatherCrowd(&server.target, 1);
    double resident = residentBytes(pid), virtual = virtualBytes(pid);

    Crowd crowd = gatherCrowd(&server.target, count);
    if (crowd.count == 0 || resident < 0) abandon(program->path, "cannot measure its memory");
    if (program->protocol == &redisProtocol) sleepSeconds(REDIS_SETTLES_IN);
    figures[CLIENTS] = crowd.count;
    figures[RESIDENT] = (residentBytes(pid) - resident) / crowd.count;
    figures[VIRTUAL] = (virtualBytes(pid) - virtual) / crowd.count;
    figures[THREADS] = threadCount(pid);
    dismissCrowd(&crowd);
    dismissCrowd(&first);
    stopServer(&server);
    return NULL;
}

void benchMemory(void) {
    Programs ours = PROGRAMS(&stage02, &stage03, &stage04, &stage05, &stage06, &stage06Redis);
    Grid grid = runTrials(withPeers(ours, NULL), fitClients(COUNTS(9000), 1), 1, measureClient);
    addTotals(&grid, "Server\tClients\tResident\tVirtual\tThreads", FIGURES);
    publish("memory", "Memory: bytes per idle client");
}

static const char *measureKey(const Program *program, int count, double figures[]) {
    Server server = startServer(program, "", "");
    double before = residentBytes(server.process.pid);
    setKeys(server.target.port, count, SMALL_VALUE);
    figures[0] = (residentBytes(server.process.pid) - before) / count;
    stopServer(&server);
    return NULL;
}

void compareKeys(void) {
    Grid grid = runTrials(withPeers(PROGRAMS(&stage06Redis), NULL), COUNTS(MILLION), 5, measureKey);
    addComparison(&grid);
    publish("keys", "A million small keys: resident bytes per key");
}
