#include "../../redis/protocol/encode.h"
#include "pieces.h"
#include "unit.h"

typedef struct parseCase {
    const char *input, *parsed; /* as parseInPieces describes it */
} parseCase;

static void expectParsed(slice input, inputSource source, cuts sizes, slice wanted) {
    buffer got = parseInPieces(input, source, sizes);
    if (!sliceEquals(bufferContents(&got), wanted))
        fail("given    %s, %zu bytes and then %zu at a time\nexpected %s\ngot      %s",
             quoteSlice(input), sizes.first, sizes.later, quoteSlice(wanted),
             quoteSlice(bufferContents(&got)));
    bufferClear(&got);
}

static void expectAtEverySplit(const parseCase *c, inputSource source) {
    slice input = sliceOf(c->input), wanted = sliceOf(c->parsed);
    for (size_t first = 1; first <= input.length; first++)
        expectParsed(input, source, (cuts){first, input.length}, wanted);
    expectParsed(input, source, (cuts){1, 1}, wanted);
}

#define UNBALANCED "error: unbalanced quotes in request"
#define BAD_COUNT "error: invalid multibulk length"
#define BAD_LENGTH "error: invalid bulk length"

TEST(inlineRequests, "see parseInline and words.c") {
    static const parseCase cases[] = {
        {"PING\r\nPING\n", "[PING];[PING];"},
        {"\r\n\n \t \r\n", ";;;"},
        {"  SET\tk   v \r\n", "[SET][k][v];"},
        {"SET k \"hi there\"\r\n", "[SET][k][hi there];"},
        {"\"\" ''\n", "[][];"},
        {"\"\\n\\r\\t\\a\\b\\\\\\\"\\q\"\n", "[\n\r\t\a\b\\\"q];"},
        {"\"\\x41\\xfF\\x4g\\x\"\n", "[A\xffx4gx];"},
        {"'it\\'s \\n \"so\"'\n", "[it's \\n \"so\"];"},
        {"a\"b c\" d\\n\n", "[ab c][d\\n];"},
        {"$4\r\nGET k\r", "[$4];..."},
        {"PING\n\"open\n", "[PING];" UNBALANCED},
        {"'open\n", UNBALANCED},
        {"\"open\\\n", UNBALANCED},
        {"\"closed\"more\n", UNBALANCED},
    };
    FOR_EACH(c, cases) expectAtEverySplit(c, FROM_CLIENT);
}

TEST(multibulkRequests, "see parseMultibulk, and what `parser` remembers between calls") {
    static const parseCase cases[] = {
        {"*2\r\n$3\r\nGET\r\n$1\r\nk\r\n", "[GET][k];"},
        {"*2\r\n$0\r\n\r\n$10\r\n\r\n*1\r\n$1\r\n\r\n", "[][\r\n*1\r\n$1\r\n];"},
        {"*1\r\n$1\r\na\r\nb\r\n*1\r\n$1\r\nc\r\n", "[a];[b];[c];"},
        {"*0\r\n*-1\r\n*-5\r\n", ";;;"},
        {"*1\r\n$1\r\naXXb\n", "[a];[b];"},
        {"*2\r\n$1\r\na\r\n$1\r\nb\r", "..."},
        {"*2147483647\r\n$536870912\r\n", "..."},
        {"*2147483648\r\n", BAD_COUNT},
        {"*\r\n", BAD_COUNT},
        {"*+1\r\n", BAD_COUNT},
        {"*01\r\n", BAD_COUNT},
        {"*18446744073709551617\r\n", BAD_COUNT},
        {"*1\r\n$536870913\r\n", BAD_LENGTH},
        {"*1\r\n$-1\r\n", BAD_LENGTH},
        {"*1\r\n$1 \r\n", BAD_LENGTH},
        {"*1\r\n:1\r\n", "error: expected '$', got ':'"},
        {"*1\r\n\r\n", "error: expected '$', got '\r'"},
    };
    FOR_EACH(c, cases) expectAtEverySplit(c, FROM_CLIENT);
}

TEST(fromStranger, "before AUTH, a request may have 10 arguments of 16 KiB") {
    static const parseCase cases[] = {
        {"*10\r\n$16384\r\n", "..."},
        {"*11\r\n", "error: unauthenticated multibulk length"},
        {"*1\r\n$16385\r\n", "error: unauthenticated bulk length"},
    };
    FOR_EACH(c, cases) expectAtEverySplit(c, FROM_STRANGER);
}

TEST(fromFile, "in the log, only exact RESP will do") {
    static const parseCase cases[] = {
        {"*1\r\n$1\r\na\r\nb\r\n", "[a];error: expected '*', got 'b'"},
        {"*1\rX", BAD_COUNT},
        {"*1\r\n$1\rX", BAD_LENGTH},
        {"*1\r\n$1\r\na\rX", "error: no CRLF after a bulk"},
    };
    FOR_EACH(c, cases) expectAtEverySplit(c, FROM_FILE);
}

TEST(longestLine, "the limit on a line must not count its CRLF, wherever a read ends") {
    static char line[MAX_LINE + 3];
    memset(line, ' ', sizeof line);
    line[MAX_LINE + 1] = '\r';
    line[MAX_LINE + 2] = '\n';
    for (size_t first = MAX_LINE - 2; first <= sizeof line; first++) {
        cuts sizes = {first, 1};
        expectParsed((slice){line + 1, sizeof line - 1}, FROM_CLIENT, sizes, sliceOf(";"));
        expectParsed((slice){line, sizeof line}, FROM_CLIENT, sizes,
                     sliceOf("error: too big inline request"));
    }
}

TEST(resumes, "the parser must go on from where it stopped, or a long request costs its square") {
    char input[] = "*3\r\n$1\r\na\r\n$1\r\nb\r\n$1\r\nc\r\n";
    parser p = {0};
    request r = {0};
    expectEqual(parseRequest(&p, input, 11, FROM_CLIENT, &r), PARSE_NEEDS_MORE);
    input[4] = '!'; /* an error, for a parser that reads it again */
    expectEqual(parseRequest(&p, input, 18, FROM_CLIENT, &r), PARSE_NEEDS_MORE);
    free(r.arguments.items);
}

static void addRandomRequest(buffer *input, buffer *parsed) {
    bool isInline = randomBelow(2);
    int count = randomBelow(12);
    if (!isInline) encodeHeader(input, '*', count);
    for (int i = 0; i < count; i++) {
        char room[20];
        size_t length = randomBelow(sizeof room);
        for (size_t j = 0; j < length; j++) room[j] = "\r\n*$\"'\\ 1a\xff"[randomBelow(12)];
        if (isInline) {
            bufferAppend(input, sliceOf(" \""));
            for (size_t j = 0; j < length; j++) bufferPrintf(input, "\\x%02x", (uint8_t)room[j]);
            bufferAppend(input, sliceOf("\""));
        } else {
            encodeBulk(input, (slice){room, length});
        }
        bufferAppend(parsed, sliceOf("["));
        bufferAppend(parsed, (slice){room, length});
        bufferAppend(parsed, sliceOf("]"));
    }
    if (isInline) bufferAppend(input, sliceOf(randomBelow(2) ? "\n" : "\r\n"));
    bufferAppend(parsed, sliceOf(";"));
}

static cuts randomCuts(void) {
    size_t first = 1 + randomBelow(100);
    return (cuts){first, 1 + randomBelow(50)};
}

TEST(randomRequests, "what was encoded must come back, however it is cut up") {
    for (int round = 0; round < 1000; round++) {
        buffer input = {0}, parsed = {0};
        for (int i = 0; i < 4; i++) addRandomRequest(&input, &parsed);
        expectParsed(bufferContents(&input), FROM_CLIENT, randomCuts(), bufferContents(&parsed));
        bufferClear(&input);
        bufferClear(&parsed);
    }
}

TEST(randomMistakes, "wrong input must mean the same, however it is cut up") {
    for (int round = 0; round < 2000; round++) {
        buffer input = {0}, unused = {0};
        for (int i = 0; i < 3; i++) addRandomRequest(&input, &unused);
        char wrong = "\r\n*$\"-09"[randomBelow(9)];
        input.bytes[randomBelow(input.length)] = wrong;
        inputSource source = randomBelow(FROM_FILE + 1);
        buffer whole = parseInPieces(bufferContents(&input), source, WHOLE);
        expectParsed(bufferContents(&input), source, randomCuts(), bufferContents(&whole));
        bufferClear(&input);
        bufferClear(&unused);
        bufferClear(&whole);
    }
}
