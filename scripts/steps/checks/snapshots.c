/* For the build path: a snapshot, and the child that writes it. */
#include "peers.h"

#include <dirent.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void checkSaved(void) {
    int client = startSaving(SAVING);
    step("saving, killing the server, and starting it again",
         "BGSAVE writes snapshot.rdb in --dir, and start-up loads it if there is no log.");
    save(client);
    expectAnswer(client, "SET later lost", OK);
    crash();
    client = restartSaving();
    expectAnswer(client, "GET first", KEPT);
    expectAnswer(client, "GET later", NIL);
}

/* A child can be quick, so these two give a right server more than one chance to show itself. */
static bool refusesSecondSave(int client) {
    tell(client, "BGSAVE;BGSAVE");
    receiveAnswer(client);
    return *receiveAnswer(client) == '-';
}

static long long bytesInFolder(void) {
    long long total = 0;
    DIR *folder = opendir(logFolder);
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

static void checkAside(void) {
    int client = startSaving(SAVING);
    addBulk(client);
    step("sending BGSAVE twice in one piece, with 8 MB to save",
         "Let a child write the file, and refuse another BGSAVE while there is one.");
    if (!WAIT_UNTIL(refusesSecondSave(client), settings.patience))
        fail("The second was never refused, so the first seems to be over before its reply.");
}

static void checkReaped(void) {
    int client = startSaving(SAVING);
    step("saving, and saving again", "Notice that the child has exited, and reap it.");
    save(client);
    unlink(snapshotPath());
    WAIT_UNTIL(*ask(client, "BGSAVE") == '+', settings.patience);
    if (!WAIT_UNTIL(hasSnapshot(), settings.patience)) save(client);
}

static void checkLetsGo(void) {
    addBulk(startSaving(SAVING));
    step(
        "sending QUIT behind a BGSAVE of 8 MB",
        "The child has a copy of the client's descriptor. Have it close all that it does not use.");
    if (!WAIT_UNTIL(hangsUpBeforeSaved(), settings.patience))
        fail("The connection never ended before the snapshot was finished.");
}

static void checkShutdownSaves(void) {
    int client = startSaving(SAVING);
    step("sending SHUTDOWN SAVE", "Write the snapshot before you stop the loop.");
    tell(client, "SHUTDOWN SAVE");
    if (!waitForExit(&server, settings.patience)) fail("It does not stop.");
    releaseServer();
    expectAnswer(restartSaving(), "GET first", KEPT);
}

static const Check checks[] = {
    {"redis-bgsave", checkSaved, ON_REQUEST, 6, "a snapshot outlives a crash"},
    {"redis-child", checkAside, ON_REQUEST, 6, "the server answers during a save"},
    {"redis-reaped", checkReaped, ON_REQUEST, 6, "the child's exit is noticed"},
    {"redis-child-lets-go", checkLetsGo, ON_REQUEST, 6, "the child keeps no client connected"},
    {"redis-shutdown-save", checkShutdownSaves, ON_REQUEST, 6, "SHUTDOWN SAVE saves"},
};
ADD_CHECKS(105, checks)
