/* Hang-ups, signals and polls that fail. */
#include "harness.h"

#include <pthread.h>
#include <signal.h>

/* Pipes, because a socket that hangs up is plainly readable too, and a pipe is not. */
TEST(hangUpReachesReader, "the backend does not turn a hang-up into AE_READABLE") {
    int ends[2];
    expectEqual(pipe(ends), 0);
    watch(ends[0], AE_READABLE, onRead);
    close(ends[1]);
    turnWithoutWaiting();
    expectCalls("read");
}

TEST(errorReachesWriter, "the backend does not turn an error into AE_WRITABLE") {
    int ends[2];
    expectEqual(pipe(ends), 0);
    fillUp(ends[1]);
    watch(ends[1], AE_WRITABLE, onWrite);
    close(ends[0]);
    turnWithoutWaiting();
    expectCalls("write");
}

TEST(resetReachesBoth, "an error or hang-up is reported in one direction only") {
    Pair pair = quietPair();
    fillUp(pair.ours);
    watch(pair.ours, AE_READABLE, onRead);
    watch(pair.ours, AE_WRITABLE, onWrite);
    expectEqual(turnWithoutWaiting(), 0);
    close(pair.peer);
    turnWithoutWaiting();
    expectCalls("read write");
}

TEST(hangUpSkipsUnwatched, "what fired is not checked against what is watched") {
    Pair pair = quietPair();
    watch(pair.ours, AE_READABLE, onRead);
    watch(pair.ours, AE_WRITABLE, onWrite);
    aeDeleteFileEvent(loop, pair.ours, AE_READABLE);
    close(pair.peer);
    turnWithoutWaiting();
    expectCalls("write");
}

/* Only some backends refuse a descriptor that is closed. */
TEST(failedCreateChangesNothing, "the mask is stored although the backend has refused it") {
    int fd = readySocket(), closed = SET_SIZE - 1;
    /* A backend that keeps the set itself does not notice that the descriptor is closed. */
    int result = aeCreateFileEvent(loop, closed, AE_READABLE, onRead, NULL);
    expectEqual(aeCreateFileEvent(loop, closed, AE_READABLE, onRead, NULL), result);
    watch(copyTo(fd, closed), AE_READABLE, onRead);
}

TEST(interruptedPollIsNoError, "EINTR is treated like any other failure of the poll") {
    watch(readySocket(), AE_READABLE, onReadStop);
    spy.nextError = EINTR;
    expectEqual(turn(), 0);
    spy.nextError = EINTR;
    aeMain(loop);
    expectCalls("read");
}

static pthread_t loopThread;

static void ignoreSignal(int signalNumber) {
}

static void *signalThenSend(void *peer) {
    for (int i = 0; i < 10; i++) {
        usleep(1000);
        pthread_kill(loopThread, SIGUSR1);
    }
    sendByte(*(int *)peer);
    return NULL;
}

TEST(signalDoesNotEndLoop, "the backend loses errno, or the loop stops on EINTR") {
    spy.realTime = true;
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = ignoreSignal}, NULL);
    Pair pair = quietPair();
    watch(pair.ours, AE_READABLE, onReadStop);
    loopThread = pthread_self();
    pthread_t sender;
    expectEqual(pthread_create(&sender, NULL, signalThenSend, &pair.peer), 0);
    aeMain(loop);
    pthread_join(sender, NULL);
    expectCalls("read");
}

TEST(failedPollIsReported, "a poll's -1 is ignored, or taken for a count") {
    watch(readySocket(), AE_READABLE, onRead);
    spy.nextError = EBADF;
    expectEqual(turn(), AE_ERR);
    expectEqual(errno, EBADF);
    expectCalls("");
}

TEST(failedPollEndsLoop, "aeMain goes round again after a poll has failed, and would spin") {
    watch(readySocket(), AE_READABLE, onReadStop);
    spy.nextError = EBADF;
    aeMain(loop);
    expectEqual(spy.polls, 1);
}
