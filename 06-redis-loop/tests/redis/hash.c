#include "../../redis/base/hash.h"
#include "unit.h"

/* From CPython 3.11, whose hash() of bytes is SipHash-1-3, with a zero key if PYTHONHASHSEED=0. */
TEST(knownValues, "hashBytes is not SipHash-1-3") {
    static const struct {
        size_t length; /* of the bytes 200, 201, ... 255, 0, 1, ... */
        uint64_t hash;
    } cases[] = {
        {1, 0xacc5b14672913377},  {2, 0x89fb173eddc87390},   {3, 0xcc7239ea5a97bc11},
        {4, 0xdf570799836e14f2},  {5, 0x5b0c8d4db962556c},   {6, 0x56c4ccb3b95b56d6},
        {7, 0x01da86b5af620af0},  {8, 0x5e4d1c99a5ab8209},   {9, 0x49d28a1288bdde81},
        {15, 0x95ecf83e0030681c}, {16, 0x2acef1f4ba95d1f2},  {17, 0x1740f824d4a90a4e},
        {64, 0xb1af408bcdc91041}, {300, 0xcf5c8fbe8c3d70cd},
    };
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) skipTest("the values are for little-endian");
    char bytes[300];
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = 200 + i;
    FOR_EACH(c, cases) {
        if (hashBytes((slice){bytes, c->length}) != c->hash)
            fail("the hash of %zu bytes is wrong", c->length);
    }
}

TEST(keyed, "each start must choose a new secret, and the hash must depend on it") {
    chooseHashSecret();
    uint64_t first = hashBytes(sliceOf("key"));
    expectTrue(hashBytes(sliceOf("key")) == first);
    chooseHashSecret();
    expectTrue(hashBytes(sliceOf("key")) != first);
}
