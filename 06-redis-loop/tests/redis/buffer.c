#include "unit.h"

#define STREAM_SIZE (1 << 20)

/* The model: the buffer holds stream[start] up to stream[end]. */
TEST(randomUse, "bytes are lost or repeated when makeRoom slides or grows the allocation") {
    static char stream[STREAM_SIZE];
    FOR_EACH(byte, stream) *byte = 1 + randomBelow(255);
    buffer b = {0};
    for (size_t start = 0, end = 0; end < STREAM_SIZE - 1000;) {
        size_t added = randomBelow(randomBelow(2) ? 10 : 1000);
        if (randomBelow(2)) {
            bufferAppend(&b, (slice){stream + end, added});
        } else {
            bufferPrintf(&b, "%.*s", (int)added, stream + end);
            expectEqual(b.bytes[b.length], '\0');
        }
        end += added;
        size_t consumed = randomBelow(3) ? 0 : randomBelow(end - start + 1);
        bufferConsume(&b, consumed);
        start += consumed;
        expectEqual(b.length, end - start);
        expectTrue(b.length == 0 ? !b.bytes : !memcmp(b.bytes, stream + start, b.length));
    }
    bufferClear(&b);
}

TEST(linearCost, "used as a queue, a buffer must seldom move its bytes, and must reuse its room") {
    enum { HELD = 10000, PASSING = 200000 };
    buffer b = {0};
    long long bytesMoved = 0;
    for (int i = 0; i < PASSING; i++) {
        buffer before = b;
        bufferAppend(&b, sliceOf("x"));
        if (b.capacity != before.capacity || b.consumed != before.consumed) bytesMoved += b.length;
        if (b.length > HELD) bufferConsume(&b, 1);
    }
    expectBetween(bytesMoved, 0, 4 * PASSING);
    expectBetween(b.capacity, HELD, 5 * HELD);
    bufferClear(&b);
}
