/* From bytes to a request. The parser copies nothing, and can stop at any byte and carry on. */
#ifndef REDIS_PARSER_H
#define REDIS_PARSER_H

#include "../base/slice.h"

#define MAX_LINE (64 * 1024)
#define MAX_BULK (512 * 1024 * 1024)

typedef enum {
    FROM_CLIENT,
    FROM_STRANGER, /* has not authenticated, so may send only small requests */
    FROM_FILE,     /* was written by a server, so anything irregular is damage */
} inputSource;

/* All that is remembered of an unfinished request. All zeroes is the start of one. */
typedef struct parser {
    size_t position;
    long long argumentsLeft;
} parser;

/* Starts as all zeroes, and can be used again and again. Free arguments.items afterwards. */
typedef struct request {
    sliceArray arguments; /* they point into the input; a blank line has none */
    size_t size;          /* how much of the input it took */
    char error[48];
} request;

typedef enum { PARSE_DONE, PARSE_NEEDS_MORE, PARSE_ERROR } parseResult;

/* Parses the request that starts at input[0]. After PARSE_NEEDS_MORE, call it again with the same
 * bytes and more; they may have moved. An inline request is unquoted in place. */
parseResult parseRequest(parser *p, char *input, size_t length, inputSource source, request *r);

#endif
