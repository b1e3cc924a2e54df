/* Starting, stopping and deleting loops, one or several. */
#include "harness.h"

#include <fcntl.h>
#include <pthread.h>

TEST(sleepsUnlessToldNotTo, "the timeout should be -1, and 0 with AE_DONT_WAIT") {
    watch(readySocket(), AE_READABLE, onRead);
    turn();
    expectEqual(spy.timeoutMs, -1);
    turnWithoutWaiting();
    expectEqual(spy.timeoutMs, 0);
}

TEST(noFlagsNoTurn, "aeProcessEvents does not look at its flags") {
    watch(readySocket(), AE_READABLE, onRead);
    expectEqual(aeProcessEvents(loop, 0), 0);
    expectEqual(aeProcessEvents(loop, AE_DONT_WAIT), 0);
    expectEqual(spy.polls, 0);
    expectCalls("");
}

TEST(stopFinishesTheTurn, "aeStop should take effect between turns, no sooner and no later") {
    watch(readySocket(), AE_READABLE, onReadStop);
    watch(readySocket(), AE_READABLE, onReadStop);
    aeMain(loop);
    expectCalls("read read");
}

TEST(mainRunsAgainAfterStop, "aeMain does not clear the stop flag") {
    watch(readySocket(), AE_READABLE, onReadStop);
    aeMain(loop);
    aeMain(loop);
    expectCalls("read read");
}

static void onTrace(const char *format, ...) {
    noteCall("trace");
}

TEST(tracesOnlyWhenAsked, "a turn should narrate its number, its timeout and each handler") {
    watch(readySocket(), AE_READABLE, onRead);
    aeSetTraceProc(loop, onTrace);
    turn();
    expectCalls("trace trace trace read");
    aeSetTraceProc(loop, NULL);
    turn();
    expectCalls("read");
}

static int countOpenDescriptors(void) {
    int count = 0;
    for (int fd = 0; fd < SET_SIZE; fd++) count += fcntl(fd, F_GETFD) != -1;
    return count;
}

/* libkqueue closes its descriptors a moment later, from a thread of its own. */
static int countOnceClosed(int wanted) {
    for (int i = 0; i < 5000 && countOpenDescriptors() > wanted; i++) usleep(1000);
    return countOpenDescriptors();
}

TEST(backendIsFreed, "the backend's descriptor leaks: free the backend, and close it there") {
    int before = countOpenDescriptors();
    aeDeleteEventLoop(aeCreateEventLoop(SET_SIZE));
    expectEqual(countOnceClosed(before), before);
}

TEST(deletionClosesOnlyItsOwn, "the backend's descriptor leaks, or the caller's is closed") {
    int fd = readySocket(), before = countOpenDescriptors();
    aeEventLoop *other = aeCreateEventLoop(SET_SIZE);
    aeCreateFileEvent(other, fd, AE_READABLE, onRead, NULL);
    aeDeleteEventLoop(other);
    expectEqual(countOnceClosed(before), before);
}

TEST(loopsShareNothing, "state is in a global or static variable") {
    aeEventLoop *other = aeCreateEventLoop(SET_SIZE);
    int fd = readySocket();
    watch(fd, AE_READABLE, onRead);
    aeCreateFileEvent(other, fd, AE_WRITABLE, onWrite, NULL);
    aeProcessEvents(other, AE_ALL_EVENTS);
    aeDeleteEventLoop(other);
    turn();
    expectCalls("write read");
}

#define THREADS 4
#define HITS 200

typedef struct Player {
    pthread_t thread;
    int fd, hits;
} Player;

static void hitBack(aeEventLoop *loop, int fd, void *clientData, int mask) {
    Player *player = clientData;
    expectEqual(fd, player->fd);
    char ball;
    expectEqual(read(fd, &ball, 1), 1);
    sendByte(fd);
    if (++player->hits == HITS) aeStop(loop);
}

static void *play(void *clientData) {
    Player *player = clientData;
    spy.realTime = true;
    aeEventLoop *own = aeCreateEventLoop(SET_SIZE);
    aeCreateFileEvent(own, player->fd, AE_READABLE, hitBack, player);
    aeMain(own);
    aeDeleteEventLoop(own);
    return NULL;
}

TEST(aLoopInEachThread, "state is in a global or static variable") {
    Player players[THREADS] = {0};
    for (int i = 0; i < THREADS; i += 2) {
        Pair pair = quietPair();
        players[i].fd = pair.ours;
        players[i + 1].fd = pair.peer;
        sendByte(pair.ours);
    }
    for (int i = 0; i < THREADS; i++)
        expectEqual(pthread_create(&players[i].thread, NULL, play, &players[i]), 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_join(players[i].thread, NULL);
        expectEqual(players[i].hits, HITS);
    }
}
