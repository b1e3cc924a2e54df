/* However the input is cut up, the parser finds the same requests and the same mistake. */
#include "../../../06-redis-loop/tests/redis/pieces.h"

#include <assert.h>

/* NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose the name */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3) return 0;
    inputSource source = data[0] % (FROM_FILE + 1);
    cuts sizes = {data[1] + 1, data[2] + 1};
    slice input = {(const char *)data + 3, size - 3};

    buffer whole = parseInPieces(input, source, WHOLE);
    buffer split = parseInPieces(input, source, sizes);
    assert(sliceEquals(bufferContents(&whole), bufferContents(&split)));
    bufferClear(&whole);
    bufferClear(&split);
    return 0;
}
