/* Taking a snapshot's data in place of ours: at start-up, and when a master has sent one. */
#include "../data/keyspace.h"
#include "../log/aof.h"
#include "snapshot.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Lets us read the file as if it were in memory. Returns 0 or an errno. */
static int mapFile(int fd, slice *bytes) {
    *bytes = sliceOf("");
    off_t size = lseek(fd, 0, SEEK_END);
    if (size == 0) return 0;
    if (size != (ssize_t)size) return EFBIG; /* possible with 32 bits */
    char *start = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    if (start == MAP_FAILED) return errno;
    *bytes = (slice){start, size};
    return 0;
}

static void unmapFile(slice bytes) {
    if (bytes.length > 0) munmap((void *)bytes.bytes, bytes.length);
}

/* The next start reads only the log, so the log must describe the new data. As with any write to
 * the log, a failure is fatal. */
static void replaceLog(void) {
    if (aof.fd == -1) return;
    draft log = {0};
    int error = openDraft(&log, "appendonly.aof");
    if (!error) {
        writeCommands(log.file);
        error = publishDraft(&log);
    }
    closeDraft(&log);
    if (error) die("cannot replace %s: %s", aof.path.bytes, strerror(error));
    closeAppendOnlyFile();
    openAppendOnlyFile();
}

static void loadFile(const char *path) {
    int fd = open(path, O_RDONLY);
    if (fd == -1 && errno == ENOENT) return;
    slice bytes = {0};
    int error = fd == -1 ? errno : mapFile(fd, &bytes);
    const char *problem = error ? strerror(error) : checkSnapshot(bytes);
    if (problem) die("cannot load %s: %s. Move it away to start empty", path, problem);
    storeSnapshot(bytes);
    unmapFile(bytes);
    close(fd);
    replaceLog();
    say("Loaded %zu key%s from %s", keyspace.count, keyspace.count == 1 ? "" : "s", path);
}

/* A log with anything in it has all the data. An empty log has only just been turned on. */
void loadSnapshot(void) {
    if (aof.fd != -1 && lseek(aof.fd, 0, SEEK_END) != 0) return;
    buffer path = {0};
    bufferPrintf(&path, "%s/%s", options.dir, options.snapshotName);
    loadFile(path.bytes);
    bufferClear(&path);
}

/* After the rename there is no way back, so first see that the rest will get its descriptors. */
static int checkDescriptors(int fd) {
    enum { NEEDED = 4 }; /* the old snapshot, the old log, the new log and the folder */
    int copies[NEEDED], count = 0;
    while (count < NEEDED && (copies[count] = dup(fd)) != -1) count++;
    int error = count < NEEDED ? errno : 0;
    while (count > 0) close(copies[--count]);
    return error;
}

static adoption adoptBytes(draft *d, slice bytes) {
    const char *problem = checkSnapshot(bytes);
    bool isDamaged = problem == cutShort || problem == wrongChecksum;
    if (problem) return (adoption){.problem = problem, .mayPass = isDamaged};
    abandonSnapshot(); /* or the child's file, with our old data, would replace this one */
    int error = renameDraft(d);
    if (error) return (adoption){.problem = strerror(error), .mayPass = true};
    long long streamDatabase = storeSnapshot(bytes);
    replaceLog();
    return (adoption){.streamDatabase = streamDatabase};
}

adoption adoptSnapshot(draft *d) {
    slice bytes = {0};
    int error = syncDraft(d);
    if (!error) error = checkDescriptors(fileno(d->file));
    if (!error) error = mapFile(fileno(d->file), &bytes);
    if (error) return (adoption){.problem = strerror(error), .mayPass = true};
    adoption result = adoptBytes(d, bytes);
    unmapFile(bytes);
    return result;
}
