#include "logfile.h"

#include "../../common/runner/expect.h"
#include "check.h"
#include "long_text.h"
#include "redis_server.h"
#include "resp.h"

#include <glob.h>
#include <sys/stat.h>

const char *withLog(const char *flags) {
    return join("--appendonly yes --dir FOLDER ", flags, "");
}

int startLogging(const char *flags) {
    int client = startRedis(withLog(flags));
    needCommand(client, "GET first");
    needCommand(client, "SET first kept");
    step("looking for the log",
         "With --appendonly yes, create a file in the folder that --dir names.");
    glob_t found;
    if (!WAIT_UNTIL(glob(formatText("%s/*", testFolder), 0, NULL, &found) == 0, 1))
        lack("The server keeps no log in --dir, though it takes --appendonly yes.");
    return client;
}

int restartLogging(const char *flags) {
    if (!tryStartRedis(withLog(flags))) fail("The server does not start again on its own log.");
    return newClient();
}

int restartOnTornLog(void) {
    if (tryStartRedis(withLog(""))) return newClient();
    if (exitCode(&server) > 128 || findSanitizerReport(&server)) fail("A torn log crashes it.");
    lack("The server does not start on a log that ends in half a command.");
}

/* Returns its size, or 0 if there is none. */
static off_t findLargestFile(const char **path) {
    glob_t found = {0};
    glob(formatText("%s/*", testFolder), 0, NULL, &found);
    off_t size = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct stat file;
        if (stat(found.gl_pathv[i], &file) < 0 || !S_ISREG(file.st_mode)) continue;
        if (file.st_size > size) *path = found.gl_pathv[i], size = file.st_size;
    }
    return size;
}

long largestFileSize(void) {
    const char *path;
    return findLargestFile(&path);
}

void tearLog(void) {
    const char *path = NULL;
    off_t size = findLargestFile(&path);
    if (!path || truncate(path, size - 5) < 0) skip("No file in --dir holds the log.");
}

const char *logPath(void) {
    return join(testFolder, "/", LOG_NAME);
}

static long fileSize(const char *path) {
    struct stat file;
    if (stat(path, &file) == -1) fail("expected the file %s to exist", path);
    return file.st_size;
}

const char *readFile(const char *path) {
    size_t size = fileSize(path);
    char *bytes = calloc(size + 1, 1);
    FILE *file = fopen(path, "rb");
    expectTrue(file && fread(bytes, 1, size, file) == size);
    fclose(file);
    return bytes;
}

void writeLog(const char *bytes, size_t length) {
    FILE *file = fopen(LOG_NAME, "wb");
    expectTrue(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
}

long logSize(void) {
    return fileSize(LOG_NAME);
}

void expectLog(const char *wanted) {
    const char *log = readFile(LOG_NAME);
    size_t same = 0;
    while (wanted[same] && log[same] == wanted[same]) same++;
    if (log[same] == wanted[same]) return;
    size_t from = same > 30 ? same - 30 : 0;
    fail("in " LOG_NAME ", from offset %zu\nexpected %s\ngot      %s", from,
         quoteText(wanted + from), quoteText(log + from));
}

int loadLog(const char *flags) {
    launchRedis(formatText("--appendonly yes %s", flags));
    expectPrinted("Loaded ");
    return newClient();
}

int crashAndReload(void) {
    killServer();
    return loadLog("");
}
