#include "parser.h"
#include "words.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define MAX_STRANGER_ARGUMENTS 10
#define MAX_STRANGER_BULK (16 * 1024)

static parseResult fail(request *r, const char *error) {
    snprintf(r->error, sizeof r->error, "%s", error);
    return PARSE_ERROR;
}

static parseResult failOnByte(request *r, char expected, char found) {
    snprintf(r->error, sizeof r->error, "expected '%c', got '%c'", expected, found ? found : ' ');
    return PARSE_ERROR;
}

/* SET greeting "hi there", ended by LF or CRLF. */
static parseResult parseInline(parser *p, char *input, size_t length, request *r) {
    const char *newline = memchr(input + p->position, '\n', length - p->position);
    size_t end = newline ? (size_t)(newline - input) : length;
    size_t lineLength = end - (end > 0 && input[end - 1] == '\r');
    if (lineLength > MAX_LINE) return fail(r, "too big inline request");
    p->position = newline ? end + 1 : length;
    if (!newline) return PARSE_NEEDS_MORE;
    if (!splitWords(input, lineLength, &r->arguments))
        return fail(r, "unbalanced quotes in request");
    return PARSE_DONE;
}

/* Like Redis, we skip a client's CRLF unread. In the log, a wrong one is how damage shows. */
static bool badLineEnd(const char *end, inputSource source) {
    return source == FROM_FILE && (end[0] != '\r' || end[1] != '\n');
}

/* Reads "*3\r\n" or "$5\r\n" at *position, and moves past it. */
static inline parseResult parseHeader(slice input, size_t *position, char kind, inputSource source,
                                      long long *number, request *r) {
    const char *start = input.bytes + *position;
    size_t available = input.length - *position;
    const char *end = memchr(start, '\r', available);
    size_t length = end ? (size_t)(end - start) : available;
    if (length > MAX_LINE)
        return fail(r, kind == '*' ? "too big mbulk count string" : "too big bulk count string");
    if (length + 2 > available) return PARSE_NEEDS_MORE;
    if (*start != kind) return failOnByte(r, kind, *start);

    bool valid =
        parseInteger((slice){start + 1, length - 1}, number) && !badLineEnd(start + length, source);
    if (kind == '*' && (!valid || *number > INT_MAX)) return fail(r, "invalid multibulk length");
    if (kind == '$' && (!valid || *number < 0 || *number > MAX_BULK))
        return fail(r, "invalid bulk length");
    *position += length + 2;
    return PARSE_DONE;
}

/* "$5\r\nhello\r\n". It is taken whole or not at all: nothing is set aside on the header's word. */
static parseResult parseBulk(parser *p, slice input, inputSource source, request *r) {
    size_t position = p->position;
    long long length = 0;
    parseResult result = parseHeader(input, &position, '$', source, &length, r);
    if (result != PARSE_DONE) return result;
    if (source == FROM_STRANGER && length > MAX_STRANGER_BULK)
        return fail(r, "unauthenticated bulk length");
    if (position + length + 2 > input.length) return PARSE_NEEDS_MORE;
    if (badLineEnd(input.bytes + position + length, source)) return fail(r, "no CRLF after a bulk");

    sliceArrayPush(&r->arguments, (slice){input.bytes + position, length});
    p->position = position + length + 2;
    p->argumentsLeft--;
    return PARSE_DONE;
}

/* "*2\r\n" and that many bulks. */
static parseResult parseMultibulk(parser *p, slice input, inputSource source, request *r) {
    parseResult result = PARSE_DONE;
    if (p->position == 0) {
        result = parseHeader(input, &p->position, '*', source, &p->argumentsLeft, r);
        if (result != PARSE_DONE) return result;
        if (source == FROM_STRANGER && p->argumentsLeft > MAX_STRANGER_ARGUMENTS)
            return fail(r, "unauthenticated multibulk length");
    }
    while (result == PARSE_DONE && p->argumentsLeft > 0) result = parseBulk(p, input, source, r);
    return result;
}

parseResult parseRequest(parser *p, char *input, size_t length, inputSource source, request *r) {
    if (length == 0) return PARSE_NEEDS_MORE;
    bool multibulk = input[0] == '*', resumed = p->position > 0;
    if (!multibulk && source == FROM_FILE) return failOnByte(r, '*', input[0]);

    r->arguments.count = 0;
    parseResult result = multibulk ? parseMultibulk(p, (slice){input, length}, source, r)
                                   : parseInline(p, input, length, r);
    if (result != PARSE_DONE) return result;
    r->size = p->position;
    *p = (parser){0};
    /* Arguments found in earlier calls were not kept, since the input may have moved. Now that it
     * is all here, one more pass over the headers collects them. */
    return multibulk && resumed ? parseRequest(p, input, length, source, r) : PARSE_DONE;
}
