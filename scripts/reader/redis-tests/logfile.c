#include "logfile.h"

#include <stdio.h>
#include <sys/stat.h>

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
    startWithLog(flags);
    return newClient();
}

int crashAndReload(void) {
    killServer();
    return loadLog("");
}
