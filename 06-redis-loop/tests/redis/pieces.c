#include "pieces.h"
#include "../../redis/base/memory.h"

#include <stdlib.h>
#include <string.h>

slice takePiece(slice *input, cuts *sizes) {
    slice piece = {input->bytes, sizes->first < input->length ? sizes->first : input->length};
    *input = (slice){input->bytes + piece.length, input->length - piece.length};
    sizes->first = sizes->later;
    return piece;
}

static void describeRequest(buffer *out, const request *r) {
    for (size_t i = 0; i < r->arguments.count; i++) {
        bufferAppend(out, sliceOf("["));
        bufferAppend(out, r->arguments.items[i]);
        bufferAppend(out, sliceOf("]"));
    }
    bufferAppend(out, sliceOf(";"));
}

/* On a copy of just the right size, so that a sanitizer sees a read past the end, or a pointer
 * kept from the call before. */
static parseResult parseArrived(parser *p, buffer *arrived, inputSource source, buffer *out) {
    char *copy = memcpy(reallocate(NULL, arrived->length), arrived->bytes, arrived->length);
    request r = {0};
    parseResult result;
    size_t used = 0;
    while ((result = parseRequest(p, copy + used, arrived->length - used, source, &r)) ==
           PARSE_DONE) {
        describeRequest(out, &r);
        used += r.size;
    }
    if (result == PARSE_ERROR) bufferPrintf(out, "error: %s", r.error);
    bufferConsume(arrived, used);
    free(r.arguments.items);
    free(copy);
    return result;
}

buffer parseInPieces(slice input, inputSource source, cuts sizes) {
    parser p = {0};
    buffer arrived = {0}, out = {0};
    parseResult result = PARSE_NEEDS_MORE;
    while (input.length > 0 && result != PARSE_ERROR) {
        bufferAppend(&arrived, takePiece(&input, &sizes));
        result = parseArrived(&p, &arrived, source, &out);
    }
    bufferPrintf(&out, "%s", result != PARSE_ERROR && arrived.length > 0 ? "..." : "");
    bufferClear(&arrived);
    return out;
}
