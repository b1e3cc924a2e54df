/* What every test of one of Redis's parts includes, after that part's own header. */
#ifndef UNIT_H
#define UNIT_H

#include "../../redis/base/buffer.h"

#undef PRINTF_LIKE /* the tools have their own */
#include "../../../scripts/common/runner/expect.h"
#include "../../../scripts/common/text.h"

static inline const char *quoteSlice(slice s) {
    return quoteBytes(s.bytes, s.length);
}

/* Fills `room` with up to `most` letters of the alphabet. */
static inline slice randomText(char *room, size_t most, const char *alphabet) {
    size_t length = randomBelow(most + 1);
    for (size_t i = 0; i < length; i++) room[i] = alphabet[randomBelow(strlen(alphabet))];
    return (slice){room, length};
}

#endif
