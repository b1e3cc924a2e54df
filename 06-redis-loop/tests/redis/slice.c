#include "unit.h"

/* The model: a text is an integer if libc reads it and prints it back the same. */
static void expectAsLibc(const char *text) {
    long long wanted = strtoll(text, NULL, 10), got = 0;
    bool valid = !strcmp(formatText("%lld", wanted), text);
    if (parseInteger(sliceOf(text), &got) != valid || (valid && got != wanted))
        fail("parseInteger is wrong about %s", quoteText(text));
    char room[INTEGER_SIZE];
    if (!sliceEquals(formatInteger(room, wanted), sliceOf(formatText("%lld", wanted))))
        fail("formatInteger is wrong about %lld", wanted);
}

TEST(integers, "an integer has 64 bits, and one spelling") {
    static const char *const edges[] = {"9223372036854775807",
                                        "9223372036854775808",
                                        "-9223372036854775808",
                                        "-9223372036854775809",
                                        "9999999999999999999",
                                        "18446744073709551617",
                                        "-0"};
    FOR_EACH(text, edges) expectAsLibc(*text);
    for (int round = 0; round < 20000; round++) {
        char text[24] = "";
        randomText(text, round % 2 ? 21 : 4, round % 2 ? "0123456789" : "-+ 019:/");
        expectAsLibc(text);
    }
}

TEST(words, "only the letters A to Z have a case, and a NUL ends nothing") {
    expectTrue(sliceIsWord(sliceOf("GeT"), "get"));
    expectTrue(!sliceIsWord(sliceOf("ge"), "get"));
    expectTrue(!sliceIsWord(sliceOf("gets"), "get"));
    expectTrue(!sliceIsWord((slice){"get\0", 4}, "get"));
    expectTrue(!sliceIsWord(sliceOf("a\\b"), "a|b"));
}
