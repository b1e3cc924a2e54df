#include "redis.h"
#include "base/hash.h"
#include "base/memory.h"

#include <sys/stat.h>

static void checkFolder(void) {
    struct stat folder;
    if (stat(options.dir, &folder) == -1 || !S_ISDIR(folder.st_mode))
        die("--dir takes a folder that exists, not '%s'", options.dir);
}

void initRedis(void) {
    checkFolder();
    tuneAllocator();
    chooseHashSecret();
    startClock();
    lastSave.succeededAt = now.unixMs / 1000; /* as in Redis, until there is a save */
    if (options.appendOnly) openAppendOnlyFile();
    /* Not only under `always`: with any policy, the log is written before the reply. */
    redisProtocol.needsBarrier = options.appendOnly;
    master.run = replayCommand;
}
