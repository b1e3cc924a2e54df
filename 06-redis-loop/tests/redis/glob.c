#include "../../redis/base/glob.h"
#include "unit.h"

static void expectMatch(slice pattern, slice text, bool wanted) {
    if (globMatches(pattern, text) != wanted)
        fail("%s should %smatch %s", quoteSlice(pattern), wanted ? "" : "not ", quoteSlice(text));
}

TEST(cases, "see matchOne and matchSet") {
    static const struct {
        const char *pattern, *matched, *unmatched;
    } cases[] = {
        {"", "", "a"},
        {"a*", "a", "A"},
        {"h?llo", "hello", "hllo"},
        {"*ab", "aab", "aba"},
        {"[ae]", "e", "b"},
        {"[^e]", "a", "e"},
        {"[a-c]", "b", "-"},
        {"[c-a]", "b", "d"},
        {"\\*", "*", "a"},
        {"[\\]]", "]", "\\"},
        {"a\\", "a\\", "a"},
        {"[ab", "b", "["},
        {"[^]", "a", ""},
        {"[\x80-\xff]", "\xe9", "e"},
    };
    FOR_EACH(c, cases) {
        expectMatch(sliceOf(c->pattern), sliceOf(c->matched), true);
        expectMatch(sliceOf(c->pattern), sliceOf(c->unmatched), false);
    }
}

/* Each piece of pattern, and the letters that it stands for. A star has none. */
static const struct piece {
    const char *text, *letters;
} pieces[] = {{"*", NULL},  {"*", NULL},     {"?", "ab*"},   {"a", "a"},    {"b", "b"},
              {"\\*", "*"}, {"[a-b]", "ab"}, {"[^a]", "b*"}, {"[*a]", "a*"}};

/* The obvious matcher, which tries every length for every star. */
static bool modelMatches(const struct piece **pattern, slice text) {
    if (!*pattern) return text.length == 0;
    bool star = !(*pattern)->letters;
    if (star && modelMatches(pattern + 1, text)) return true;
    if (text.length == 0 || (!star && !strchr((*pattern)->letters, *text.bytes))) return false;
    return modelMatches(star ? pattern : pattern + 1, (slice){text.bytes + 1, text.length - 1});
}

TEST(randomPatterns, "going back only to the latest star must lose no match") {
    for (int round = 0; round < 50000; round++) {
        const struct piece *chosen[8] = {0};
        char pattern[64] = "", *end = pattern, room[8];
        for (size_t i = 0, count = randomBelow(COUNT_OF(chosen)); i < count; i++) {
            chosen[i] = &pieces[randomBelow(COUNT_OF(pieces))];
            end = stpcpy(end, chosen[i]->text);
        }
        slice text = randomText(room, sizeof room, "aab*");
        expectMatch(sliceOf(pattern), text, modelMatches(chosen, text));
    }
}
