#include "../../output.h"
#include "../../net.h"
#include "unit.h"

#include <signal.h>
#include <unistd.h>

#define STREAM_SIZE (24 << 20)

static char stream[STREAM_SIZE];
static size_t appended, sent, received; /* the model: three places in the stream */
static outputQueue queue;
static int ends[2];

static void openSocket(void) {
    expectEqual(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    expectTrue(setNonBlocking(ends[0]) && setNonBlocking(ends[1]));
}

static void appendSome(void) {
    static const size_t limits[] = {10, 1000, 200000};
    size_t length = randomBelow(limits[randomBelow(3)]);
    if (length > STREAM_SIZE - appended) length = STREAM_SIZE - appended;
    expectTrue(outputAppend(&queue, stream + appended, length));
    appended += length;
}

static void sendAndReceiveSome(void) {
    static char got[100000];
    ssize_t written = queue.length > 0 ? outputSend(&queue, ends[0]) : 0;
    expectTrue(written >= 0);
    sent += written;
    ssize_t length = read(ends[1], got, 1 + randomBelow(sizeof got));
    if (length <= 0) return;
    if (memcmp(got, stream + received, length) != 0) fail("wrong bytes after %zu", received);
    received += length;
}

TEST(randomUse, "after a short write, the queue must go on from the middle of a block") {
    for (size_t i = 0; i < STREAM_SIZE; i += 7) stream[i] = randomBelow(256);
    openSocket();
    while (received < STREAM_SIZE) {
        /* The first half piles up, into more blocks than one call takes. */
        if (appended < STREAM_SIZE / 2 || (queue.length < 300000 && randomBelow(3)))
            appendSome();
        else
            sendAndReceiveSome();
        expectEqual(queue.length, appended - sent);
    }
    expectTrue(!queue.first && !queue.last);
}

TEST(clear, "a failed send changes nothing, and outputClear frees even a half-sent block") {
    signal(SIGPIPE, SIG_IGN);
    openSocket();
    expectTrue(outputAppend(&queue, stream, STREAM_SIZE) && outputAppend(&queue, "more", 4));
    ssize_t written = outputSend(&queue, ends[0]);
    expectBetween(written, 1, STREAM_SIZE - 1);
    close(ends[1]);
    expectEqual(outputSend(&queue, ends[0]), -1);
    expectEqual(queue.length, STREAM_SIZE + 4 - written);
    outputClear(&queue);
    expectTrue(!queue.first && !queue.last && queue.length == 0 && queue.sent == 0);
}
