/* For the build path: when a file goes to the disk, and who waits for that. */
#include "../peers.h"
#include "../syncs.h"

static int startSyncing(const char *flags) {
    watchSyncs(logPath());
    if (!tryStartRedis(withLog(flags))) skip("The server does not start with its syncs watched.");
    int client = newClient();
    needCommand(client, "GET first");
    awaitSleep();
    return client;
}

static void expectSync(void) {
    if (!WAIT_UNTIL(syncedSize > 0, 1 + settings.patience))
        fail("No fsync or fdatasync of the log followed the write.");
}

static void expectExitOnFailedSync(void) {
    step("making the sync fail with EIO", "Look at what the sync returns, and exit on an error.");
    syncFate = SYNC_FAILS;
    expectAnyExit();
}

CHECK("redis-sync-first", ON_REQUEST, 6, "under always, the reply waits for the sync") {
    int client = startSyncing("--appendfsync always");
    step("holding up the sync of a SET, with --appendfsync always",
         "Write the log, then sync it, and only then send the replies.");
    syncFate = SYNC_HANGS;
    tell(client, "SET first kept");
    WAIT_UNTIL(syncedSize > 0 || waitForSocket(client, POLLIN, 0), settings.patience);
    awaitSleep();
    expectNothingYet(client, 0.01);
    expectSync();
    expectExitOnFailedSync();
    if (*receiveAnswer(client) == '+') fail("The SET was acknowledged all the same.");
}

CHECK("redis-sync-aside", ON_REQUEST, 6, "under everysec, nobody waits for the sync") {
    int client = startSyncing("");
    step("holding up the sync of a SET, with the default of --appendfsync everysec",
         "Have the cron start the sync on another thread, and do not wait for that thread.");
    syncFate = SYNC_HANGS;
    expect(client, "SET first kept", OK);
    expectSync();
    long before = syncCount;
    for (int i = 0; i < 13; i++) {
        expect(client, "SET second kept", OK);
        sleepSeconds(0.1);
    }
    blame("Start no sync while the last one is still running.");
    if (syncCount > before) fail("A second sync began.");
    step("letting that sync end, and sending nothing more",
         "A sync may lack what was written while it ran. Count the log as synced when a sync "
         "begins, and not when it ends.");
    syncFate = SYNC_SUCCEEDS;
    if (!WAIT_UNTIL(syncCount > before, 1 + settings.patience)) fail("No second sync began.");
    syncFate = SYNC_HANGS;
    sleepSeconds(1); /* so that the next sync is due as soon as there is a write */
    expect(client, "SET third kept", OK);
    expectExitOnFailedSync();
}

CHECK("redis-sync-rarely", ON_REQUEST, 6, "under everysec, at most one sync a second") {
    int client = startSyncing("--appendfsync everysec --hz 100");
    step("counting the syncs after one SET",
         "Have the cron start a sync if, and only if, something was written since the last began.");
    expect(client, "SET first kept", OK);
    expectSync();
    long before = syncCount;
    sleepSeconds(1.2);
    if (syncCount > before) fail("The log was synced again, though it had not changed.");
    step("counting the syncs during many SETs",
         "Start the next sync when a second has passed since the last one began.");
    double start = nowSeconds();
    for (int i = 0; i < 20; i++) {
        expect(client, "SET second kept", OK);
        sleepSeconds(0.01);
    }
    long count = syncCount - before;
    double seconds = nowSeconds() - start;
    if (count > seconds + 2) fail("There were %ld in %.1f s.", count, seconds);
    blame("If a sync must wait for its second to pass, remember that it is still needed.");
    /* With PINGs, since a copy from an earlier edition reads the clock only for a command. */
    if (!WAIT_UNTIL((ask(client, "PING"), syncedSize >= largestFileSize()), 1 + settings.patience))
        fail("No sync followed the last SET.");
}

CHECK("redis-sync-last", ON_REQUEST, 6, "a server that stops syncs its log") {
    int client = startSyncing("--appendfsync no");
    step("stopping the server with SIGTERM after a SET, with --appendfsync no",
         "Sync the log before closing it, whatever --appendfsync says.");
    expect(client, "SET first kept", OK);
    signalServer(SIGTERM);
    expectAnyExit();
    if (syncedSize == 0) fail("No fsync or fdatasync of the log came before the end.");
}

CHECK("redis-save-synced", ON_REQUEST, 6, "a snapshot is synced before it is renamed") {
    watchSyncs("");
    int client = startSaving("");
    step("holding up the sync of a BGSAVE",
         "Flush what is buffered, then sync the file, and only then rename it.");
    syncedSize = 0; /* a launcher may have synced files of its own */
    syncFate = SYNC_HANGS;
    tell(client, "BGSAVE");
    WAIT_UNTIL(syncedSize > 0 || hasSnapshot(), settings.patience);
    if (hasSnapshot()) fail("snapshot.rdb is there, but its bytes have not been synced.");
    syncFate = SYNC_SUCCEEDS;
    expectSaved();
}

/* These two lean on the book's INFO, and so they work on any system. */
CHECK("redis-fsync", ON_REQUEST, 6, "INFO counts the syncs of always") {
    int client = startLogging("--appendfsync always");
    step("counting syncs in INFO, with --appendfsync always",
         "Sync after each write to the log, and add one to aof.fsyncs.");
    long long before = infoField(client, "aof_fsyncs");
    expect(client, "SET second kept", OK);
    if (infoField(client, "aof_fsyncs") == before) fail("A SET caused none.");
}

CHECK("redis-everysec", ON_REQUEST, 6, "INFO counts the syncs of everysec") {
    int client = startLogging("");
    step("counting syncs in INFO after a SET, with --appendfsync everysec",
         "Have the cron start a sync, and add one to aof.fsyncs.");
    if (!WAIT_UNTIL(infoField(client, "aof_fsyncs") > 0, 1 + settings.patience))
        fail("There has been none.");
}
