/* A snapshot, written by a child process. fork() gives the child the data as it is at that moment,
 * however the parent changes it afterwards, and the child's exit comes back as a file event. */
#include "../base/clock.h"
#include "replication.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

snapshotChild child;

/* It has copies of all our descriptors. While it held a client's, our close() would not hang up. */
static _Noreturn void runChild(int lifeline, pid_t parent, const sigset_t *usualSignals) {
    signal(SIGINT, SIG_DFL); /* our handler would write to the parent's pipe, and stop the parent */
    signal(SIGTERM, SIG_DFL);
    sigprocmask(SIG_SETMASK, usualSignals, NULL);
    for (int fd = 3; fd < aeGetSetSize(child.loop); fd++)
        if (fd != lifeline && fd != fileno(child.draft.file)) close(fd);

    writeSnapshot(child.draft.file);
    /* If the parent was killed, another server may have saved newer data by now. */
    int error = getppid() == parent ? publishDraft(&child.draft) : ESRCH;
    if (error) unlink(child.draft.path.bytes);
    _exit(error);
}

static void endSnapshot(const char *problem) {
    snprintf(child.problem, sizeof child.problem, "%s", problem);
    if (*problem) logWarning("no snapshot was saved: %s", problem);
    offerSnapshot(*problem ? -1 : fileno(child.draft.file));
    closeDraft(&child.draft);
}

static void reapChild(int waitFlags) {
    int status = 0;
    if (waitpid(child.pid, &status, waitFlags) == 0) return;
    trace("    reapChild: process %d has ended", child.pid);
    child.pid = 0;
    aeDeleteFileEvent(child.loop, child.lifeline, AE_READABLE);
    close(child.lifeline);
    if (WIFSIGNALED(status))
        endSnapshot(strsignal(WTERMSIG(status)));
    else
        endSnapshot(WEXITSTATUS(status) ? strerror(WEXITSTATUS(status)) : "");
}

/* The pipe closes a moment before the child can be reaped. It stays readable, so we come again. */
static void onChildExit(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(loop);
    AE_NOTUSED(fd);
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    reapChild(WNOHANG);
}

/* Signals are held back until the child has put its handlers right. */
static pid_t forkChild(int lifeline) {
    sigset_t all, usual;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &usual);
    signal(SIGCHLD, SIG_DFL); /* left ignored by our own parent, it would cost us the exit status */
    pid_t parent = getpid(), pid = fork();
    if (pid == 0) runChild(lifeline, parent, &usual);
    sigprocmask(SIG_SETMASK, &usual, NULL);
    return pid;
}

bool startSnapshot(aeEventLoop *loop) {
    int ends[2], error = openDraft(&child.draft, options.snapshotName);
    if (error || pipe(ends) == -1) {
        endSnapshot(strerror(error ? error : errno));
        return false;
    }
    child.loop = loop;
    child.lifeline = ends[0];
    long long start = readClock();
    bool watched = aeCreateFileEvent(loop, ends[0], AE_READABLE, onChildExit, NULL) == AE_OK;
    child.pid = watched ? forkChild(ends[1]) : -1;
    if (child.pid == -1) {
        child.pid = 0;
        endSnapshot(strerror(errno));
        aeDeleteFileEvent(loop, ends[0], AE_READABLE);
        close(ends[0]);
    }
    close(ends[1]); /* so that the child holds the only copy */
    child.forkNs = readClock() - start;
    if (child.pid) trace("    startSnapshot: process %d writes it", child.pid);
    return child.pid != 0;
}

void abandonSnapshot(void) {
    if (child.pid && kill(child.pid, SIGKILL) == 0) reapChild(0);
}

void finishSnapshots(aeEventLoop *loop) {
    abandonSnapshot();
    if (!options.saveOnStop) return;
    if (aof.loading) die("stopping without a snapshot, since only part of the log was loaded");
    if (startSnapshot(loop)) reapChild(0);
    if (*child.problem) die("stopping without the snapshot that SHUTDOWN SAVE asked for");
}

void bgsaveCommand(client *c) {
    if (c->argc > 2 || (c->argc == 2 && !sliceIsWord(c->argv[1], "schedule")))
        addReplyError(c, SYNTAX_ERROR);
    else if (child.pid)
        addReplyError(c, "ERR Background save already in progress");
    else if (!startSnapshot(c->conn->loop))
        addReplyError(c, "ERR cannot start the save: %s", child.problem);
    else
        addReplyStatus(c, "Background saving started");
}
