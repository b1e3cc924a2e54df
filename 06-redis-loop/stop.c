/* A signal handler can interrupt anything, even malloc, so it may do almost nothing. Setting a
 * flag is not enough: a signal just before the poll would go unseen until the sleep ended. So the
 * handler writes a byte to a pipe that the loop watches, and the signal becomes a file event. */
#include "stop.h"
#include "log.h"
#include "net.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Open until the process exits, since a signal may come at any moment before that. */
static int signalPipe[2];
static const char *requestedReason;

static void forwardSignal(int number) {
    static volatile sig_atomic_t askedBefore;
    if (askedBefore) _exit(128 + number); /* the loop may be stuck, and never read the pipe */
    askedBefore = 1;

    int interruptedErrno = errno;
    char byte = number;
    /* This fails only if the pipe is full, and then the loop will wake anyway. */
    ssize_t ignored = write(signalPipe[1], &byte, 1);
    AE_NOTUSED(ignored);
    errno = interruptedErrno;
}

static void readSignal(aeEventLoop *loop, int fd, void *clientData, int mask) {
    AE_NOTUSED(clientData);
    AE_NOTUSED(mask);
    char number;
    if (readSome(fd, &number, 1) == 1) requestStop(loop, number == SIGINT ? "SIGINT" : "SIGTERM");
}

void watchStopSignals(aeEventLoop *loop) {
    if (pipe(signalPipe) == -1 || !setNonBlocking(signalPipe[0]) ||
        !setNonBlocking(signalPipe[1]) ||
        aeCreateFileEvent(loop, signalPipe[0], AE_READABLE, readSignal, NULL) == AE_ERR)
        die("cannot set up the signal pipe: %s", strerror(errno));

    struct sigaction action = {.sa_handler = forwardSignal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, SIGINT);
    sigaddset(&action.sa_mask, SIGTERM);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL); /* the parent may have left them blocked */
}

void requestStop(aeEventLoop *loop, const char *reason) {
    trace("    requestStop: %s", reason);
    requestedReason = reason;
    aeStop(loop);
}

const char *stopReason(void) {
    return requestedReason;
}
