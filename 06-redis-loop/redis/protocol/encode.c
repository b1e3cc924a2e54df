#include "encode.h"

slice formatHeader(char room[HEADER_SIZE], char kind, long long number) {
    size_t length = formatInteger(room + 1, number).length + 3;
    room[HEADER_SIZE - length] = kind;
    room[HEADER_SIZE - 2] = '\r';
    room[HEADER_SIZE - 1] = '\n';
    return (slice){room + HEADER_SIZE - length, length};
}

void encodeHeader(buffer *out, char kind, long long number) {
    char room[HEADER_SIZE];
    bufferAppend(out, formatHeader(room, kind, number));
}

void encodeBulk(buffer *out, slice value) {
    encodeHeader(out, '$', value.length);
    bufferAppend(out, value);
    bufferAppend(out, sliceOf("\r\n"));
}

void encodeArray(buffer *out, int count, const slice *values) {
    encodeHeader(out, '*', count);
    for (int i = 0; i < count; i++) encodeBulk(out, values[i]);
}
