#include "glob.h"

/* *at is just past the '['. A set with no ']' runs to the end of the pattern. */
static bool matchSet(slice pattern, size_t *at, unsigned char byte) {
    const unsigned char *p = (const unsigned char *)pattern.bytes;
    size_t i = *at;
    bool negated = i < pattern.length && p[i] == '^', found = false;
    for (i += negated; i < pattern.length && p[i] != ']'; i++) {
        if (p[i] == '\\' && i + 1 < pattern.length) {
            found |= byte == p[++i];
        } else if (i + 2 < pattern.length && p[i + 1] == '-') {
            found |= (byte >= p[i] && byte <= p[i + 2]) || (byte <= p[i] && byte >= p[i + 2]);
            i += 2;
        } else {
            found |= byte == p[i];
        }
    }
    *at = i < pattern.length ? i + 1 : i;
    return found != negated;
}

/* Matches one byte against the item at *at, and moves past the item. */
static bool matchOne(slice pattern, size_t *at, char byte) {
    char item = pattern.bytes[(*at)++];
    if (item == '?') return true;
    if (item == '[') return matchSet(pattern, at, byte);
    if (item == '\\' && *at < pattern.length) item = pattern.bytes[(*at)++];
    return item == byte;
}

/* On a mismatch only the latest star is given more text. An earlier one could do no better, and
 * trying them all is what makes a recursive matcher take exponential time. */
bool globMatches(slice pattern, slice text) {
    size_t p = 0, t = 0, afterStar = 0, starEnd = 0;
    while (t < text.length) {
        if (p < pattern.length && pattern.bytes[p] == '*') {
            afterStar = ++p;
            starEnd = t;
        } else if (p < pattern.length && matchOne(pattern, &p, text.bytes[t])) {
            t++;
        } else if (afterStar > 0) {
            p = afterStar;
            t = ++starEnd;
        } else {
            return false;
        }
    }
    while (p < pattern.length && pattern.bytes[p] == '*') p++;
    return p == pattern.length;
}
