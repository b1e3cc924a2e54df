/* For the build path: a snapshot, and the child that writes it. */
#include "../peers.h"

#include <dirent.h>
#include <sys/stat.h>

#define RENAME_LAST "Write under another name, and rename the file only when all of it is written."

CHECK("redis-bgsave", ON_REQUEST, 6, "a snapshot outlives a crash") {
    int client = startSaving("");
    expect(client, "RPUSH jobs a b", ":2\r\n");
    expect(client, "SET lasting 1 EX 1000", OK);
    expect(client, "SET brief 1 PX 100", OK);
    step("saving, killing the server once snapshot.rdb exists, and starting it again",
         "Save every key, with its deadline as a date, and load them at start-up. " RENAME_LAST);
    tell(client, "BGSAVE;SET later lost;LPOP jobs");
    expectReply(client, "+Background saving started\r\n" OK "$1\r\na\r\n");
    expectSaved();
    killServer();
    sleepSeconds(0.1);
    client = restartSaving();
    expect(client, "GET brief", NIL);
    expect(client, "GET first", KEPT);
    expect(client, "PERSIST lasting", ":1\r\n");
    step("looking for the effect of a SET and an LPOP that came just after the BGSAVE",
         "Save all the data, and a list's elements in order, as they were at the BGSAVE.");
    expect(client, "GET later", NIL);
    expect(client, "LPOP jobs", "$1\r\na\r\n");
    expect(client, "LPOP jobs", "$1\r\nb\r\n");
}

CHECK("redis-save-and-log", ON_REQUEST, 6, "with a snapshot and an AOF, no write is lost") {
    int client = startSaving("");
    step("turning the AOF on beside a snapshot, writing, and restarting",
         "Write the snapshot's data to an empty AOF. If the AOF has something, load only the AOF.");
    expect(client, "SET first kept EX 1000", OK);
    save(client);
    killServer();
    client = restartLogging("");
    const char *first = join(ask(client, "GET first"), "", "");
    expect(client, "SET later kept", OK);
    killServer();
    client = restartLogging("");
    expect(client, "GET later", KEPT);
    expect(client, "GET first", first);
    blame("Write each key's deadline to the AOF too.");
    if (strcmp(first, KEPT) == 0) expect(client, "PERSIST first", ":1\r\n");
}

static void expectSnapshotSurvives(long room, const char *commandBefore) {
    killServer();
    serverLimits.maxFileSize = room;
    int client = restartSaving();
    ask(client, commandBefore);
    tell(client, "BGSAVE");
    receiveAnswer(client);
    WAIT_UNTIL(!onlyChild(serverPid), 0.2);
    awaitSleep();
    killServer();
    client = restartSaving();
    expect(client, "GET first", KEPT);
    expect(client, "DBSIZE", ":2\r\n");
}

CHECK("redis-save-fails", ON_REQUEST, 6, "a save that fails leaves the old snapshot") {
    int client = startSaving("");
    setMegabyte(client, "large");
    step("saving, saving again on a disk that is too small, and restarting", RENAME_LAST);
    save(client);
    long size = largestFileSize();
    expectSnapshotSurvives(SMALL_DISK, "SET first changed");
    step("saving on a disk that has room for all but the last byte, and restarting",
         "Even the write that flushes a buffer at the end can fail. Then do not rename the file.");
    expectSnapshotSurvives(size - 1, "PING");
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
    if (*replies != '+') return false;
    expectSaved();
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

/* Returns the paused child of a BGSAVE. */
static pid_t catchChild(void) {
    for (int attempt = 0; attempt < 3; attempt++) {
        int client = startSaving("");
        addBulk(client);
        expectMention(client, "BGSAVE", "+");
        pid_t child = pauseChild();
        if (child) return child;
        WAIT_UNTIL(hasSnapshot(), settings.patience);
        unlink(snapshotPath());
    }
    skip("No child process was seen.");
}

CHECK("redis-child-killed", ON_REQUEST, 6, "a signal to the child harms nothing else") {
    pid_t child = catchChild();
    step("sending SIGTERM to the child", "The child has inherited the parent's signal handlers.");
    kill(child, SIGTERM);
    kill(child, SIGCONT);
    WAIT_UNTIL(!onlyChild(serverPid), 0.2);
    awaitSleep();
    if (!isRunning(&server)) fail("The parent has stopped.");
    step("looking at what the killed child has left", "Rename only if the child has succeeded.");
    killServer();
    if (hasSnapshot()) expect(restartSaving(), "DBSIZE", ":9\r\n");
}

CHECK("redis-reaped", ON_REQUEST, 6, "the child's exit is noticed") {
    int client = startSaving("");
    step("saving, and saving again", "Notice that the child has exited, and reap it.");
    pid_t helper = onlyChild(serverPid);
    save(client);
    if (!WAIT_UNTIL(onlyChild(serverPid) == helper, settings.patience)) fail("A zombie is left.");
    unlink(snapshotPath());
    WAIT_UNTIL(*ask(client, "BGSAVE") == '+', settings.patience);
    if (!WAIT_UNTIL(hasSnapshot(), settings.patience)) save(client);
}

CHECK("redis-child-lets-go", ON_REQUEST, 6, "the child keeps no client connected") {
    addBulk(startSaving(""));
    step("sending QUIT behind a BGSAVE of 8 MB",
         "The child has a copy of the client's descriptor. Have it close those it does not use.");
    if (!WAIT_UNTIL(hangsUpBeforeSaved(), settings.patience))
        fail("The connection never ended before the snapshot was finished.");
}

CHECK("redis-orphan", ON_REQUEST, 6, "the child keeps no port in use") {
    catchChild();
    unsigned long listener = listenerInode(serverPort, false);
    if (!listener) skip("This system does not list its listeners.");
    step("killing the parent during a save", "Have the child close the listeners too.");
    killServer();
    if (listenerInode(serverPort, false) == listener) fail("Its port is still in use.");
}

CHECK("redis-shutdown-save", ON_REQUEST, 6, "SHUTDOWN SAVE saves all that was answered") {
    int client = startSaving("");
    step("sending BGSAVE, then SHUTDOWN SAVE between two INCRs, and restarting",
         "Stop the save that is under way. Then write a new snapshot before you stop the loop, and "
         "run no command after that.");
    char replies[256] = "";
    tell(client, "BGSAVE;INCR count;SHUTDOWN SAVE;INCR count");
    receiveUntilEof(client, replies, sizeof replies - 1, settings.patience);
    expectExit(0);
    expect(restartSaving(), "GET count", strstr(replies, ":2") ? "$1\r\n2\r\n" : "$1\r\n1\r\n");
    step("sending an INCR behind SHUTDOWN", "Before each command, see if the server is stopping.");
    tell(client = newClient(), "SHUTDOWN;INCR count");
    if (*receiveAnswer(client) == ':') fail("The INCR was run.");
    expectExit(0);
    restartSaving();
    step("sending SHUTDOWN SAVE while a folder has the snapshot's name",
         "The rename fails. Answer with an error, and keep running.");
    if (unlink(snapshotPath()) || mkdir(snapshotPath(), 0700)) skip("Cannot make the folder.");
    client = newClient();
    tell(client, "SHUTDOWN SAVE");
    if (*receiveAnswer(client) == '-') return;
    if (!waitForExit(&server, settings.patience) || !exitCode(&server)) fail("It reports nothing.");
    releaseServer();
}

CHECK("redis-no-child-left", ON_REQUEST, 6, "a server that stops leaves no child") {
    pid_t child = catchChild();
    step("sending SIGTERM to the parent during a save",
         "Kill the child with SIGKILL, and reap it.");
    signalServer(SIGTERM);
    expectExit(0);
    if (kill(child, 0) == 0) fail("The child is still there.");
}
