#include "words.h"

#include <ctype.h>
#include <stdlib.h>

typedef struct cursor {
    char *in, *end; /* what is left to read */
    char *out;
} cursor;

static bool isHex(char byte) {
    return isxdigit((unsigned char)byte);
}

/* Reads what follows a backslash in double quotes. */
static char readEscape(cursor *at) {
    char byte = *at->in++;
    if (byte == 'x' && at->end - at->in >= 2 && isHex(at->in[0]) && isHex(at->in[1])) {
        char digits[] = {at->in[0], at->in[1], '\0'};
        at->in += 2;
        return strtol(digits, NULL, 16);
    }
    if (byte == 'n') return '\n';
    if (byte == 'r') return '\r';
    if (byte == 't') return '\t';
    if (byte == 'b') return '\b';
    if (byte == 'a') return '\a';
    return byte;
}

/* The closing quote must also end the word. */
static bool readQuoted(cursor *at, char quote) {
    while (at->in < at->end) {
        char byte = *at->in++;
        bool more = at->in < at->end;
        if (byte == quote) return !more || isspace((unsigned char)*at->in);
        if (byte == '\\' && more && (quote == '"' || *at->in == '\'')) byte = readEscape(at);
        *at->out++ = byte;
    }
    return false;
}

static bool readWord(cursor *at) {
    while (at->in < at->end) {
        char byte = *at->in++;
        if (byte == ' ' || byte == '\t' || byte == '\r') break;
        if (byte == '"' || byte == '\'') return readQuoted(at, byte);
        *at->out++ = byte;
    }
    return true;
}

bool splitWords(char *line, size_t length, sliceArray *words) {
    cursor at = {line, line + length, line};
    for (;;) {
        while (at.in < at.end && isspace((unsigned char)*at.in)) at.in++;
        if (at.in == at.end) return true;
        char *word = at.out;
        if (!readWord(&at)) return false;
        sliceArrayPush(words, (slice){word, at.out - word});
    }
}
