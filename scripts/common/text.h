/* Text for messages. A result lives in one of 16 rotating buffers, so several can go in one
 * printf and none is freed. Not for use from several threads. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Like sprintf, cut at 1023 bytes. */
const char *formatText(const char *format, ...) PRINTF_LIKE(1);

enum { MAX_QUOTED = 120 }; /* no more bytes than this are looked at */

/* As a C string literal, quotes included. A long one is cut: "abc"... (4096 bytes). */
const char *quoteBytes(const void *bytes, size_t length);
const char *quoteText(const char *text);

/* "SET a 1;DEL a" as RESP, of up to 1023 bytes. This one lasts. */
const char *asResp(const char *commands);

#endif
