/* Nobody may hear that the server has stopped, or find its port free, before the data is safe. */
#include "../peers.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>

#define SNAPSHOT_NAME "snapshot.rdb"
#define NOT_STOPPED "-ERR Errors trying to SHUTDOWN. Check logs.\r\n"

static int restart(const char *flags) {
    expectExit(0);
    return startRedis(flags);
}

TEST(savedBeforeHangUp, "a client that SHUTDOWN SAVE hangs up on may start a server at once") {
    int client = startRedis("");
    addBulk(client);
    tell(client, "SHUTDOWN SAVE");
    expectClosed(client);
    expectEqual(access(SNAPSHOT_NAME, F_OK), 0);
    expectEqual(askNumber(restart(""), "STRLEN bulk7"), 1 << 20);
}

TEST(nothingAfterTheSave, "a write that has been answered must be in SHUTDOWN SAVE's snapshot") {
    launchRedis("");
    int clients[] = {newClient(), newClient(), newClient()}, answered = 0;
    FOR_EACH(client, clients) expect(*client, "PING", PONG);
    freezeServer();
    tell(clients[0], "INCR n");
    say(clients[1], "INCR n\r\nSHUTDOWN SAVE\r\nINCR n\r\n");
    tell(clients[2], "INCR n");
    thawServer();
    FOR_EACH(client, clients) {
        for (char line[16]; receiveLine(*client, line, sizeof line, PATIENCE) > 0;) answered++;
    }
    expectBetween(answered, 1, 3);
    expectEqual(askNumber(restart(""), "GET n"), answered);
}

TEST(olderChild, "SHUTDOWN SAVE's snapshot must not be replaced by that of an earlier BGSAVE") {
    int client = startRedis("");
    say(client, "SET n 1\r\nBGSAVE\r\nDEBUG SLEEP 0.1\r\nSET n 2\r\nSHUTDOWN SAVE\r\n");
    expectEqual(askNumber(restart(""), "GET n"), 2);
}

static void expectLogIsFree(void) {
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    expectEqual(fcntl(open(LOG_NAME, O_RDWR), F_GETLK, &lock), 0);
    expectEqual(lock.l_type, F_UNLCK);
}

TEST(logClosedBeforeHangUp, "the next server would find the log in use") {
    int client = loadLog("--appendfsync no");
    addBulk(client);
    tell(client, "SHUTDOWN");
    expectClosed(client);
    expectLogIsFree();
    expectExit(0);
}

static bool isPortFree(void) {
    int fd = connectTo(serverPort);
    if (fd != -1) resetConnection(fd);
    return fd == -1 && errno == ECONNREFUSED;
}

TEST(logClosedBeforePort, "the next server would find the log in use") {
    addBulk(loadLog("--appendfsync no --quiet"));
    signalServer(SIGTERM);
    expectTrue(WAIT_UNTIL(isPortFree(), PATIENCE));
    expectLogIsFree();
    expectExit(0);
}

static void expectFailedSave(int client, int error) {
    expect(client, "BGSAVE", "+Background saving started\r\n");
    awaitMention(client, "INFO", formatText("rdb_last_bgsave_error:%s", strerror(error)));
    expect(client, "SHUTDOWN SAVE", NOT_STOPPED);
}

TEST(fullDisk, "a save that fails must say so, and keep the data in memory") {
    serverLimits.maxFileSize = 100000;
    int client = startRedis("--repl-timeout 6000");
    addBulk(client);
    expectFailedSave(client, EFBIG);
    int replica = newClient();
    expectMention(replica, "PSYNC ? -1", "+FULLRESYNC");
    expectClosed(replica);
    expectPrinted("no snapshot was saved");
    expectEqual(askNumber(client, "STRLEN bulk7"), 1 << 20);
    expectTrue(access(SNAPSHOT_NAME, F_OK) == -1);
    tell(client, "SHUTDOWN SAVE FORCE");
    expectExit(0);
}

TEST(noPlaceToSave, "a snapshot that cannot be begun, or cannot take its name, is not saved") {
    expectEqual(mkdir("data", 0700), 0);
    int client = startRedis("--dir data");
    expectEqual(mkdir("data/" SNAPSHOT_NAME, 0700), 0);
    expectFailedSave(client, EISDIR);
    expectTrue(rmdir("data/" SNAPSHOT_NAME) == 0 && rmdir("data") == 0); /* so no draft is left */
    expectMention(client, "BGSAVE", "-ERR cannot start");
    tell(client, "SHUTDOWN"); /* which does not try to save */
    expectExit(0);
}

TEST(unreadable, "a server that started empty would later save over the only copy") {
    writeLog("REDIS0009", 9);
    expectEqual(rename(LOG_NAME, SNAPSHOT_NAME), 0);
    expectRefusal("", "cut short");
    expectEqual(symlink("circle", "circle"), 0); /* not even root can open this */
    expectRefusal("--dbfilename circle", "cannot load");
}

TEST(logTurnedOn, "a log that starts beside a snapshot must start with the snapshot's data") {
    say(startRedis(""), "RPUSH list a b\r\nSET n 1 EX 1000\r\nSHUTDOWN SAVE\r\n");
    expect(restart("--appendonly yes"), "INCR n", ":2\r\n");
    int client = crashAndReload(); /* now the log is the newer of the two */
    expectEqual(askNumber(client, "GET n"), 2);
    expectBetween(askNumber(client, "TTL n"), 1, 1000);
    expectEqual(askNumber(client, "LLEN list"), 2);
    expectRefusal("--appendonly yes", "another server");
}

TEST(lastSave, "a script that waits for BGSAVE watches LASTSAVE") {
    long long before = time(NULL);
    int client = startRedis("");
    long long started = askNumber(client, "LASTSAVE");
    expectBetween(started, before, time(NULL) + 1);
    WAIT_UNTIL(time(NULL) > started, PATIENCE);
    expectEqual(askNumber(client, "LASTSAVE"), started);
    expect(client, "BGSAVE", "+Background saving started\r\n");
    awaitMention(client, "INFO", "rdb_bgsave_in_progress:0");
    expectBetween(askNumber(client, "LASTSAVE"), started + 1, time(NULL) + 1);
    expectEqual(infoField(client, "rdb_last_save_time"), askNumber(client, "LASTSAVE"));
}
