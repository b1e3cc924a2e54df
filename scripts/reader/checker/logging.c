#include "logging.h"

#include "check.h"
#include "redis.h"

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char logFolder[512];

/* A shell outside our process group removes it when we end, however we end. */
void makeLogFolder(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(logFolder, sizeof logFolder, "%s/log-XXXXXX", parent && *parent ? parent : "/tmp");
    int ends[2];
    if (pipe(ends) < 0 || !mkdtemp(logFolder))
        skip("Cannot make %s: %s.", logFolder, strerror(errno));
    pid_t pid = fork();
    if (pid >= 0) setpgid(pid, 0);
    if (pid != 0) return;
    dup2(ends[0], STDIN_FILENO);
    close(ends[1]);
    execl("/bin/sh", "sh", "-c", "read line; rm -rf \"$0\"", logFolder, (char *)NULL);
    _exit(127);
}

int startLogging(const char *const flags[], const ProcessOptions *options) {
    makeLogFolder();
    int client = startRedis(flags, options);
    needCommand(client, "GET first");
    needCommand(client, "SET first kept");
    step("looking for the log",
         "With --appendonly yes, create a file in the folder that --dir names.");
    glob_t found;
    if (!WAIT_UNTIL(glob(formatText("%s/*", logFolder), 0, NULL, &found) == 0, 1))
        lack("The server keeps no log in --dir, though it takes --appendonly yes.");
    return client;
}

void crash(void) {
    endServer(SIGKILL, settings.patience);
    releaseServer();
}

int restart(void) {
    if (!tryStartRedis(LOGGING, NULL)) fail("The server does not start again on its own log.");
    return newClient();
}

int restartOnTornLog(void) {
    if (tryStartRedis(LOGGING, NULL)) return newClient();
    if (exitCode(&server) > 128 || findSanitizerReport(&server)) fail("A torn log crashes it.");
    skip("The server does not start on a log that ends in half a command. The book's mends it.");
}

/* Returns its size, or 0 if there is none. */
static off_t findLargestFile(const char **path) {
    glob_t found = {0};
    glob(formatText("%s/*", logFolder), 0, NULL, &found);
    off_t size = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct stat file;
        if (stat(found.gl_pathv[i], &file) < 0 || !S_ISREG(file.st_mode)) continue;
        if (file.st_size > size) *path = found.gl_pathv[i], size = file.st_size;
    }
    return size;
}

off_t logSize(void) {
    const char *path;
    return findLargestFile(&path);
}

void tearLog(void) {
    const char *path = NULL;
    off_t size = findLargestFile(&path);
    if (!path || truncate(path, size - 5) < 0) skip("No file in --dir holds the log.");
}
