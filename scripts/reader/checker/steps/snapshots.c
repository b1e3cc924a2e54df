/* For the build path: a snapshot, and the child that writes it. */
#include "../peers.h"

#include <dirent.h>
#include <sys/stat.h>

CHECK("redis-bgsave", ON_REQUEST, 6, "a snapshot outlives a crash") {
    int client = startSaving("");
    step("saving, killing the server, and starting it again",
         "BGSAVE writes snapshot.rdb in --dir, and start-up loads it if there is no log.");
    save(client);
    expect(client, "SET later lost", OK);
    killServer();
    client = restartSaving();
    expect(client, "GET first", KEPT);
    expect(client, "GET later", NIL);
}

/* A child can be quick, so these two give a right server more than one chance to show itself. */
static bool refusesSecondSave(int client) {
    tell(client, "BGSAVE;BGSAVE");
    receiveAnswer(client);
    return *receiveAnswer(client) == '-';
}

static long long bytesInFolder(void) {
    long long total = 0;
    DIR *folder = opendir(testFolder);
    for (struct dirent *entry; folder && (entry = readdir(folder));) {
        struct stat file;
        if (fstatat(dirfd(folder), entry->d_name, &file, 0) == 0 && S_ISREG(file.st_mode))
            total += file.st_size;
    }
    if (folder) closedir(folder);
    return total;
}

/* The name alone will not tell, since a parent may rename the file after its child has exited. */
static bool hangsUpBeforeSaved(void) {
    int client = newClient();
    unlink(snapshotPath());
    tell(client, "BGSAVE;QUIT");
    char replies[256] = "";
    receiveUntilEof(client, replies, sizeof replies, settings.patience);
    long long written = bytesInFolder();
    bool wasFirst = !hasSnapshot();
    close(client);
    if (*replies != '+' || !WAIT_UNTIL(hasSnapshot(), settings.patience)) return false;
    return wasFirst && written < bytesInFolder();
}

CHECK("redis-child", ON_REQUEST, 6, "the server answers during a save") {
    int client = startSaving("");
    addBulk(client);
    step("sending BGSAVE twice in one piece, with 8 MB to save",
         "Let a child write the file, and refuse another BGSAVE while there is one.");
    if (!WAIT_UNTIL(refusesSecondSave(client), settings.patience))
        fail("The second was never refused, so the first seems to be over before its reply.");
}

CHECK("redis-reaped", ON_REQUEST, 6, "the child's exit is noticed") {
    int client = startSaving("");
    step("saving, and saving again", "Notice that the child has exited, and reap it.");
    save(client);
    unlink(snapshotPath());
    WAIT_UNTIL(*ask(client, "BGSAVE") == '+', settings.patience);
    if (!WAIT_UNTIL(hasSnapshot(), settings.patience)) save(client);
}

CHECK("redis-child-lets-go", ON_REQUEST, 6, "the child keeps no client connected") {
    addBulk(startSaving(""));
    step(
        "sending QUIT behind a BGSAVE of 8 MB",
        "The child has a copy of the client's descriptor. Have it close all that it does not use.");
    if (!WAIT_UNTIL(hangsUpBeforeSaved(), settings.patience))
        fail("The connection never ended before the snapshot was finished.");
}

CHECK("redis-shutdown-save", ON_REQUEST, 6, "SHUTDOWN SAVE saves") {
    int client = startSaving("");
    step("sending SHUTDOWN SAVE", "Write the snapshot before you stop the loop.");
    tell(client, "SHUTDOWN SAVE");
    if (!waitForExit(&server, settings.patience)) fail("It does not stop.");
    releaseServer();
    expect(restartSaving(), "GET first", KEPT);
}
