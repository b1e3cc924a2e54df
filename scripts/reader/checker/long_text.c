#include "long_text.h"

#include "verdict.h"

static char *allocateText(size_t length) {
    char *text = calloc(length + 1, 1);
    if (!text) skip("The checker is out of memory.");
    return text;
}

const char *repeat(const char *pattern, int count) {
    bool counts = strchr(pattern, '%');
    size_t length = strlen(pattern), room = length + (counts ? 10 : 0);
    char *text = allocateText(room * count), *end = text;
    for (int i = 0; i < count; i++)
        end = counts ? end + snprintf(end, room, pattern, i) : stpcpy(end, pattern);
    return text;
}

const char *join(const char *first, const char *second, const char *third) {
    char *text = allocateText(strlen(first) + strlen(second) + strlen(third));
    stpcpy(stpcpy(stpcpy(text, first), second), third);
    return text;
}
