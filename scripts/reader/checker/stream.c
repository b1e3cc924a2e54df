#include "stream.h"

#include "watch.h"

#include <stdint.h>

/* Numbered lines, so that a reader sees at a glance how much was lost or repeated. */
enum { LINE = 7, LINES = 20011, PERIOD = LINE * LINES, CHUNK = 128 * 1024, SHOWN = 3 * LINE };

/* At least CHUNK bytes of the pattern, from `offset` on. */
static const char *patternAt(const Stream *stream, size_t offset) {
    static char patterns[2][PERIOD + CHUNK + LINE + 1];
    char *pattern = patterns[stream->hasZeros], end = stream->hasZeros ? '\0' : '\n';
    if (!pattern[0])
        for (unsigned at = 0; at < PERIOD + CHUNK; at += LINE)
            snprintf(pattern + at, LINE + 1, "%06u%c", at / LINE % LINES, end);
    return pattern + (stream->start + offset) % PERIOD;
}

Stream newStream(int client) {
    static size_t streams;
    return (Stream){.fd = client, .start = streams++ * 1000 * LINE};
}

static _Noreturn void failStream(const Stream *stream, const char *then) {
    failExchange(formatText("%zu bytes of numbered lines", stream->sent),
                 formatText("the first %zu, then %s", stream->received, then));
}

size_t pushStream(Stream *stream, size_t limit) {
    const char *bytes = patternAt(stream, stream->sent);
    ssize_t count = sendSome(stream->fd, bytes, limit < CHUNK ? limit : CHUNK);
    if (count < 0 && errno != EAGAIN) failStream(stream, describeErrno(errno));
    if (count < 0) return 0;
    stream->sent += count;
    return count;
}

static _Noreturn void failMismatch(Stream *stream, const char *got, size_t count) {
    const char *expected = patternAt(stream, stream->received);
    for (; *got == *expected; got++, expected++, count--) stream->received++;
    failStream(stream,
               formatText("%s where %s belongs", quoteBytes(got, count < SHOWN ? count : SHOWN),
                          quoteBytes(expected, SHOWN)));
}

size_t pullStream(Stream *stream, size_t limit) {
    static char got[CHUNK];
    size_t count = receiveSome(stream->fd, got, limit < CHUNK ? limit : CHUNK, 0);
    if (count == 0 && errno != ETIMEDOUT) failStream(stream, describeErrno(errno));
    if (memcmp(got, patternAt(stream, stream->received), count) != 0)
        failMismatch(stream, got, count);
    stream->received += count;
    return count;
}

void awaitStream(Stream *stream, bool orPushed) {
    if (!becomesReady(stream->fd, POLLIN | (orPushed ? POLLOUT : 0)))
        failStream(stream, formatText("no more for %.1f s", lastSilence.seconds));
}

void echoStream(Stream *stream, size_t length) {
    size_t total = stream->sent + length;
    while (stream->received < total) {
        awaitStream(stream, stream->sent < total);
        if (stream->sent < total) pushStream(stream, total - stream->sent);
        pullStream(stream, total - stream->received);
    }
}

/* A full socket means little while the server is still waiting for a CPU to read it with. */
static bool staysFull(int client) {
    for (int tries = 0; tries < 10; tries++) {
        if (waitForSocket(client, POLLOUT, 0.1)) return false;
        if (serverIsAsleep()) break;
    }
    return true;
}

bool floodStream(Stream *stream) {
    while (stream->sent - stream->received < FLOOD_LIMIT)
        if (pushStream(stream, SIZE_MAX) == 0 && staysFull(stream->fd)) return true;
    return false;
}
