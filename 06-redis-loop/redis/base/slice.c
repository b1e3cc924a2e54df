#include "slice.h"
#include "memory.h"

#include <limits.h>
#include <string.h>

slice sliceOf(const char *text) {
    return (slice){text, strlen(text)};
}

bool sliceEquals(slice a, slice b) {
    return a.length == b.length && !memcmp(a.bytes, b.bytes, a.length);
}

bool sliceIsWord(slice s, const char *word) {
    for (size_t i = 0; i < s.length; i++) {
        char byte = s.bytes[i];
        if (byte >= 'A' && byte <= 'Z') byte += 'a' - 'A';
        if (!word[i] || byte != word[i]) return false;
    }
    return !word[s.length];
}

bool parseInteger(slice s, long long *value) {
    bool negative = s.length > 0 && s.bytes[0] == '-';
    size_t digits = s.length - negative;
    if (digits == 0 || digits > 19 || (s.bytes[negative] == '0' && s.length > 1)) return false;

    unsigned long long magnitude = 0; /* holds any 19 digits */
    for (size_t i = negative; i < s.length; i++) {
        if (s.bytes[i] < '0' || s.bytes[i] > '9') return false;
        magnitude = magnitude * 10 + (s.bytes[i] - '0');
    }
    if (magnitude - negative > LLONG_MAX) return false;
    *value = negative ? -(long long)(magnitude - 1) - 1 : (long long)magnitude;
    return true;
}

/* Nearly every reply holds a number, and snprintf would cost more than the rest of a GET. */
slice formatInteger(char room[INTEGER_SIZE], long long value) {
    unsigned long long magnitude =
        value < 0 ? -(unsigned long long)value : (unsigned long long)value;
    char *start = room + INTEGER_SIZE;
    do {
        *--start = '0' + magnitude % 10;
        magnitude /= 10;
    } while (magnitude > 0);
    if (value < 0) *--start = '-';
    return (slice){start, room + INTEGER_SIZE - start};
}

void sliceArrayPush(sliceArray *array, slice item) {
    if (array->count == array->capacity) {
        array->capacity = array->capacity ? 2 * array->capacity : 8;
        array->items = reallocate(array->items, array->capacity * sizeof *array->items);
    }
    array->items[array->count++] = item;
}
