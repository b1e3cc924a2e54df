/* Replacing a file so that a crash leaves either all of the old one or all of the new. */
#include "../log/fsync.h"
#include "snapshot.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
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

/* A FILE remembers that a write has failed, so those who fill a draft need not check each one. */
int syncDraft(draft *d) {
    if (fflush(d->file) != 0 || ferror(d->file)) return errno ? errno : EIO;
    return syncToDisk(fileno(d->file));
}

/* Deleting a large file is slow, and rename() would do it on the loop's thread. But a file that is
 * open is not deleted until it is closed, and another thread can do that. */
int renameDraft(draft *d) {
    int replaced = open(d->finalPath.bytes, O_RDONLY);
    int error = rename(d->path.bytes, d->finalPath.bytes) == -1 ? errno : 0;
    if (!error) error = syncFolderToDisk(options.dir);
    if (replaced != -1) closeInBackground(replaced);
    return error;
}

int publishDraft(draft *d) {
    int error = syncDraft(d);
    return error ? error : renameDraft(d);
}

void closeDraft(draft *d) {
    if (d->file) fclose(d->file);
    if (d->path.bytes) unlink(d->path.bytes);
    bufferClear(&d->path);
    bufferClear(&d->finalPath);
    d->file = NULL;
}
