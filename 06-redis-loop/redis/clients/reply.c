#include "reply.h"
#include "../protocol/encode.h"

#include <stdarg.h>
#include <stdio.h>

static const slice lineEnd = {"\r\n", 2};

void addReply(client *c, slice bytes) {
    if (c->replica) return; /* a reply would land in the middle of its stream */
    if (c->conn) connWrite(c->conn, bytes.bytes, bytes.length);
}

static void addReplyHeader(client *c, char kind, long long number) {
    char room[HEADER_SIZE];
    addReply(c, formatHeader(room, kind, number));
}

static void addReplyLine(client *c, char kind, const char *text) {
    addReply(c, (slice){&kind, 1});
    addReply(c, sliceOf(text));
    addReply(c, lineEnd);
}

void addReplyOk(client *c) {
    addReply(c, (slice){"+OK\r\n", 5});
}

void addReplyStatus(client *c, const char *status) {
    addReplyLine(c, '+', status);
}

void addReplyError(client *c, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    /* Errors quote the client. A line end would forge a second reply; an escape, drive a terminal.
     */
    for (char *byte = text; *byte; byte++)
        if ((unsigned char)*byte < ' ' || *byte == 0x7f) *byte = ' ';
    addReplyLine(c, '-', text);
    c->failed = true;
}

void addReplyInteger(client *c, long long value) {
    addReplyHeader(c, ':', value);
}

void addReplyBulk(client *c, slice value) {
    addReplyHeader(c, '$', value.length);
    addReply(c, value);
    addReply(c, lineEnd);
}

void addReplyNull(client *c) {
    addReply(c, sliceOf(c->resp == 3 ? "_\r\n" : "$-1\r\n"));
}

void addReplyNullArray(client *c) {
    addReply(c, sliceOf(c->resp == 3 ? "_\r\n" : "*-1\r\n"));
}

void addReplyVerbatim(client *c, slice text) {
    slice format = sliceOf(c->resp == 3 ? "txt:" : "");
    addReplyHeader(c, c->resp == 3 ? '=' : '$', format.length + text.length);
    addReply(c, format);
    addReply(c, text);
    addReply(c, lineEnd);
}

void addReplyArrayLength(client *c, size_t count) {
    addReplyHeader(c, '*', count);
}

void addReplyMapLength(client *c, size_t pairs) {
    if (c->resp == 3)
        addReplyHeader(c, '%', pairs);
    else
        addReplyHeader(c, '*', 2 * pairs);
}
