/* Replacing a file so that a crash leaves either all of the old one or all of the new. */
#include "../log/fsync.h"
#include "replication.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int openDraft(draft *d, const char *name) {
    signal(SIGXFSZ, SIG_IGN); /* at a file-size limit, get EFBIG and a chance to explain */
    bufferPrintf(&d->finalPath, "%s/%s", options.dir, name);
    bufferPrintf(&d->path, "%s.tmp-XXXXXX", d->finalPath.bytes);
    int fd = mkstemp(d->path.bytes);
    mode_t mask = umask(0); /* the only way to read it is to set it */
    umask(mask);
    if (fd != -1 && fchmod(fd, 0644 & ~mask) == 0 && (d->file = fdopen(fd, "w+"))) return 0;
    int error = errno;
    if (fd != -1) close(fd);
    closeDraft(d);
    return error;
}

int publishDraft(draft *d) {
    if (fflush(d->file) != 0) return errno;
    if (ferror(d->file)) return errno ? errno : EIO;
    int error = syncToDisk(fileno(d->file));
    if (error) return error;
    if (rename(d->path.bytes, d->finalPath.bytes) == -1) return errno;
    syncFolder();
    return 0;
}

void closeDraft(draft *d) {
    if (d->file) fclose(d->file);
    if (d->path.bytes) unlink(d->path.bytes);
    bufferClear(&d->path);
    bufferClear(&d->finalPath);
    d->file = NULL;
}

void loadSnapshot(void) {
    if (options.appendOnly) return;
    buffer path = {0};
    bufferPrintf(&path, "%s/%s", options.dir, options.snapshotName);
    int fd = open(path.bytes, O_RDONLY);
    if (fd != -1 || errno != ENOENT) {
        const char *problem = fd == -1 ? strerror(errno) : readSnapshotFile(fd, false);
        if (!problem) problem = readSnapshotFile(fd, true);
        if (problem) die("cannot load %s: %s. Move it away to start empty", path.bytes, problem);
        close(fd);
        say("Loaded %zu key%s from %s", keyspace.count, keyspace.count == 1 ? "" : "s", path.bytes);
    }
    bufferClear(&path);
}

/* The old log describes data that has gone. As with any write to the log, a failure is fatal. */
static void replaceLog(void) {
    draft log = {0};
    int error = openDraft(&log, "appendonly.aof");
    if (!error) writeCommands(log.file);
    if (!error) error = publishDraft(&log);
    closeDraft(&log);
    if (error) die("cannot replace %s: %s", aof.path.bytes, strerror(error));
    closeAppendOnlyFile();
    openAppendOnlyFile();
}

const char *adoptSnapshot(draft *d) {
    if (fflush(d->file) != 0) return strerror(errno);
    const char *problem = readSnapshotFile(fileno(d->file), false);
    if (problem) return problem;
    abandonSnapshot(); /* or a child could put our old data in the new file's place */
    int error = publishDraft(d);
    problem = error ? strerror(error) : readSnapshotFile(fileno(d->file), true);
    if (!problem && options.appendOnly) replaceLog();
    return problem;
}
