#include "redis.h"
#include "aof.h"
#include "client.h"
#include "clock.h"
#include "hash.h"
#include "memory.h"

#include <sys/stat.h>

redisState redis;

static void checkFolder(void) {
    struct stat folder;
    if (stat(options.dir, &folder) == -1 || !S_ISDIR(folder.st_mode))
        die("--dir takes a folder that exists, not '%s'", options.dir);
}

void initRedis(aeEventLoop *loop) {
    redis.loop = loop;
    checkFolder();
    tuneAllocator();
    chooseHashSecret();
    startClock();
    if (options.appendOnly) openAppendOnlyFile();
    /* Not only under `always`: with any policy, the log is written before the reply. */
    redisProtocol.needsBarrier = options.appendOnly;
}
