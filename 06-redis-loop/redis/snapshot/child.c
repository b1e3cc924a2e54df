/* A snapshot, written by a child process. fork() gives the child the data as it is at that moment,
 * however the parent changes it afterwards, and the child's exit comes back as a file event. */
#include "../base/clock.h"
#include "snapshot.h"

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
    int error = syncDraft(&child.draft);
    if (getppid() != parent) unlink(child.draft.path.bytes); /* nobody else is left to remove it */
    _exit(error);
}

/* Only the parent renames. A child can outlive a parent that is killed, and would then put its old
 * data over whatever the next server has saved. */
static void endSnapshot(const char *problem) {
    int error = problem ? 0 : renameDraft(&child.draft);
    if (error) problem = strerror(error);
    noteSave(problem);
    if (child.onEnd) child.onEnd(problem ? -1 : fileno(child.draft.file));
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
        endSnapshot(WEXITSTATUS(status) ? strerror(WEXITSTATUS(status)) : NULL);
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

bool startSnapshot(aeEventLoop *loop, snapshotEndProc *onEnd) {
    child.loop = loop;
    child.onEnd = onEnd;
    int ends[2], error = openDraft(&child.draft, options.snapshotName);
    if (error || pipe(ends) == -1) {
        endSnapshot(strerror(error ? error : errno));
        return false;
    }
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
