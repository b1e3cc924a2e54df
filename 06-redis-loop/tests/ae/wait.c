/* aeWait, which needs no loop. */
#include "harness.h"

#include <pthread.h>

TEST(returnsWhatIsReady, "aeWait mixes up the directions, or reports one not asked for") {
    expectEqual(aeWait(readySocket(), READ_WRITE, 0), READ_WRITE);
    expectEqual(aeWait(readySocket(), AE_READABLE, 0), AE_READABLE);
    expectEqual(aeWait(quietPair().ours, READ_WRITE, 0), AE_WRITABLE);
}

TEST(timesOut, "aeWait does not pass on its timeout") {
    spy.realTime = true;
    long long start = aeNowNs();
    expectEqual(aeWait(quietPair().ours, AE_READABLE, 5), 0);
    expectTrue(aeNowNs() - start >= 4 * AE_NS_PER_MS);
}

TEST(hangUpWakesEither, "a hang-up is not turned into the direction that was asked for") {
    int empty[2], full[2];
    expectTrue(pipe(empty) == 0 && pipe(full) == 0);
    fillUp(full[1]);
    close(empty[1]);
    close(full[0]);
    expectEqual(aeWait(empty[0], AE_READABLE, 0), AE_READABLE);
    expectEqual(aeWait(full[1], AE_WRITABLE, 0), AE_WRITABLE);
}

static void *sendSoon(void *peer) {
    usleep(5000);
    sendByte(*(int *)peer);
    return NULL;
}

static void expectToWaitForByte(long long ms) {
    Pair pair = quietPair();
    pthread_t sender;
    expectEqual(pthread_create(&sender, NULL, sendSoon, &pair.peer), 0);
    expectEqual(aeWait(pair.ours, AE_READABLE, ms), AE_READABLE);
    pthread_join(sender, NULL);
}

TEST(longTimeoutsWait, "the timeout is cut to an int, which makes these 0") {
    expectToWaitForByte(1LL << 32);
    expectToWaitForByte(-(1LL << 32));
}
