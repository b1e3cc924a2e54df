/* What a client was told survives kill -9. Nothing here knows the log's name or its format. */
#include "../check.h"
#include "../redis.h"

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOGGING FLAGS("--appendonly", "yes", "--dir", folder)
#define SYNCING FLAGS("--appendonly", "yes", "--dir", folder, "--appendfsync", "always")

static char folder[512];

/* A shell outside our process group removes it when we end, however we end. */
static void makeFolder(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/log-XXXXXX", parent && *parent ? parent : "/tmp");
    int ends[2];
    if (pipe(ends) < 0 || !mkdtemp(folder)) skip("Cannot make %s: %s.", folder, strerror(errno));
    pid_t pid = fork();
    if (pid >= 0) setpgid(pid, 0);
    if (pid != 0) return;
    dup2(ends[0], STDIN_FILENO);
    close(ends[1]);
    execl("/bin/sh", "sh", "-c", "read line; rm -rf \"$0\"", folder, (char *)NULL);
    _exit(127);
}

/* Returns a client of a server that has acknowledged one write. */
static int startLogging(const char *const flags[], const ProcessOptions *options) {
    makeFolder();
    int client = startRedis(flags, options);
    needCommand(client, "GET first");
    needCommand(client, "SET first kept");
    glob_t found;
    if (!WAIT_UNTIL(glob(formatText("%s/*", folder), 0, NULL, &found) == 0, 1))
        skip("The server keeps no log in --dir, though it takes --appendonly yes.");
    return client;
}

static void crash(void) {
    endServer(SIGKILL, settings.patience);
    releaseServer();
}

static int restart(void) {
    if (!tryStartRedis(LOGGING, NULL)) fail("The server does not start again on its own log.");
    return newClient();
}

static int restartOnTornLog(void) {
    if (tryStartRedis(LOGGING, NULL)) return newClient();
    if (exitCode(&server) > 128 || findSanitizerReport(&server)) fail("A torn log crashes it.");
    skip("The server does not start on a log that ends in half a command. The book's mends it.");
}

static void checkLog(void) {
    startLogging(LOGGING, NULL);
    step("reading a key that was set just before kill -9 and a restart",
         "Either the write was still in the process, as after fwrite() with no fflush(), or the "
         "log is not replayed at start-up.");
    crash();
    expectAnswer(restart(), "GET first", "$4\r\nkept\r\n");
}

/* The limit makes one write to the log fail, which shows whether its reply had left already. */
static void checkLogFirst(void) {
    enum { LIMIT = 4096, VALUE = 500 };
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* SIGXFSZ would leave a core file */
    int client = startLogging(SYNCING, &(ProcessOptions){.maxFileSize = LIMIT}), told = 0;
    step("reading the last write that was acknowledged before the log could grow no more",
         "The reply left before the log was written, or the write's failure was ignored. If "
         "redis-log fails too, start there.");
    for (; told <= LIMIT / VALUE; told++) {
        sendText(client, asResp(formatText("SET key%d %0*d", told + 1, VALUE, 0)));
        if (*receiveAnswer(client) != '+') break;
    }
    crash();
    if (told == 0) skip("The server cannot log %d bytes under `ulimit -f`.", VALUE);
    client = restartOnTornLog();
    expectAnswer(client, formatText("GET key%d", told),
                 formatText("$%d\r\n%0*d\r\n", VALUE, VALUE, 0));
}

static void tearLargestFile(void) {
    glob_t found = {0};
    glob(formatText("%s/*", folder), 0, NULL, &found);
    const char *path = NULL;
    off_t size = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct stat file;
        if (stat(found.gl_pathv[i], &file) < 0 || !S_ISREG(file.st_mode)) continue;
        if (file.st_size > size) path = found.gl_pathv[i], size = file.st_size;
    }
    if (!path || truncate(path, size - 5) < 0) skip("No file in --dir holds the log.");
}

static void checkTornLog(void) {
    int client = startLogging(LOGGING, NULL);
    step("cutting the log's last command short, restarting, writing, and restarting again",
         "The torn command may have stayed in the file, with the next one appended to it. Cut it "
         "off at start-up. If redis-log fails too, start there.");
    expectAnswer(client, "SET torn sacrificed", "+OK\r\n");
    crash();
    tearLargestFile();
    expectAnswer(restartOnTornLog(), "SET later kept", "+OK\r\n");
    crash();
    client = restart();
    expectAnswer(client, "GET first", "$4\r\nkept\r\n");
    expectAnswer(client, "GET later", "$4\r\nkept\r\n");
}

static void checkLoggedDeadline(void) {
    int client = startLogging(LOGGING, NULL);
    needDeadlines(client);
    needCommand(client, "SET brief value EX 1");
    step("reading a key, set with EX 1, whose deadline passed while the server was down",
         "The log may hold EX 1 as it was sent, which starts again at each replay. Log the date.");
    crash();
    sleepSeconds(1.05);
    expectAnswer(restart(), "GET brief", "$-1\r\n");
}

static const Check checks[] = {
    {"redis-log", checkLog, PROMISE, 6, "an acknowledged write survives kill -9"},
    {"redis-log-first", checkLogFirst, PROMISE, 6, "a write is logged before it is acknowledged"},
    {"redis-log-torn", checkTornLog, PROMISE, 6, "a torn command does not spoil later ones"},
    {"redis-log-deadline", checkLoggedDeadline, PROMISE, 6, "a restart revives no expired key"},
};
ADD_CHECKS(81, checks)
