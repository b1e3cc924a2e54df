/* From values to RESP. */
#ifndef REDIS_ENCODE_H
#define REDIS_ENCODE_H

#include "../base/buffer.h"

#define HEADER_SIZE (INTEGER_SIZE + 3)

/* Writes "*3\r\n", "$5\r\n", ":42\r\n" or the like at the end of `room`. */
slice formatHeader(char room[HEADER_SIZE], char kind, long long number);

void encodeHeader(buffer *out, char kind, long long number);
void encodeBulk(buffer *out, slice value);
void encodeArray(buffer *out, int count, const slice *values);

#endif
