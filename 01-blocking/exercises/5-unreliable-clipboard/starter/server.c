/* A clipboard that speaks HTTP, to one client at a time. POST / stores, and GET / fetches. */
#include "log.h"
#include "net.h"
#include "options.h"

#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define MAX_HEAD 4096
#define MAX_BODY (64 * 1024)
#define END_OF_HEAD "\r\n\r\n"
#define LENGTH_HEADER "\r\nContent-Length:"

typedef struct request {
    char bytes[MAX_HEAD + MAX_BODY + 1]; /* the head, the body, and a terminator */
    size_t length;
    size_t headLength; /* 0 until the head is whole */
} request;

static char clipboard[MAX_BODY];
static size_t clipboardLength;

static int listenOn(const char *host, int port) {
    socketAddress address;
    socklen_t size = makeAddress(&address, host, port);
    int fd = socket(address.any.sa_family, SOCK_STREAM, 0);
    if (fd == -1) dieCannotListen(&address);

    /* Without this, a restart fails for as long as the last run's connections linger. */
    int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);

    if (bind(fd, &address.any, size) == -1) dieCannotListen(&address);
    if (listen(fd, SOMAXCONN) == -1) dieCannotListen(&address);
    return fd;
}

/* write() may take only some of the bytes, or be interrupted before it takes any. */
static bool writeAll(int fd, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(fd, bytes, length);
        if (written == -1 && errno == EINTR) continue;
        if (written == -1) return false;
        bytes += written;
        length -= written;
    }
    return true;
}

/* Reads once, without going past `limit` bytes in all. False if the client has no more to give. */
static bool readMore(int fd, request *r, size_t limit) {
    for (;;) {
        ssize_t count = read(fd, r->bytes + r->length, limit - r->length);
        if (count == -1 && errno == EINTR) continue;
        if (count <= 0) return false;
        r->length += count;
        r->bytes[r->length] = '\0';
        return true;
    }
}

/* Stops when the head is whole, or has proved too long. */
static bool readHead(int fd, request *r) {
    while (r->headLength == 0 && r->length < MAX_HEAD) {
        const char *latest = r->bytes + r->length;
        if (!readMore(fd, r, MAX_HEAD)) return false;
        const char *end = strstr(latest, END_OF_HEAD);
        if (end) r->headLength = end + strlen(END_OF_HEAD) - r->bytes;
    }
    return true;
}

static bool readBody(int fd, request *r, size_t bodyLength) {
    size_t total = r->headLength + bodyLength;
    while (r->length < total)
        if (!readMore(fd, r, total)) return false;
    return true;
}

/* 0 if the head gives no length, and negative if what it gives is not one. */
static long findBodyLength(const request *r) {
    for (size_t at = 0; at + strlen(LENGTH_HEADER) < r->headLength; at++) {
        if (strncasecmp(r->bytes + at, LENGTH_HEADER, strlen(LENGTH_HEADER)) != 0) continue;
        const char *value = r->bytes + at + strlen(LENGTH_HEADER);
        value += strspn(value, " \t");
        size_t digits = strspn(value, "0123456789");
        return digits > 0 && strchr(" \t\r", value[digits]) ? strtol(value, NULL, 10) : -1;
    }
    return 0;
}

static bool startsWith(const request *r, const char *text) {
    return strncmp(r->bytes, text, strlen(text)) == 0;
}

/* A connection carries one request, so the response is the end of it. */
static const char *respond(int fd, const char *status, const char *body, size_t bodyLength) {
    char response[MAX_HEAD + MAX_BODY];
    int length = snprintf(response, sizeof response,
                          "HTTP/1.1 %s\r\nContent-Length: %zu\r\nConnection: close\r\n\r\n%.*s",
                          status, bodyLength, (int)bodyLength, body);
    const char *outcome = writeAll(fd, response, length) ? status : strerror(errno);
    close(fd);
    return outcome;
}

/* Returns how it went, for the log. */
static const char *serveRequest(int fd) {
    request r = {0};
    if (!readHead(fd, &r)) return "no request";
    if (r.headLength == 0) return respond(fd, "431 Request Header Fields Too Large", "", 0);

    long bodyLength = findBodyLength(&r);
    if (bodyLength < 0) return respond(fd, "400 Bad Request", "", 0);
    if (bodyLength > MAX_BODY) return respond(fd, "413 Content Too Large", "", 0);
    if (!readBody(fd, &r, bodyLength)) return "unfinished body";

    if (startsWith(&r, "GET / ")) return respond(fd, "200 OK", clipboard, clipboardLength);
    if (!startsWith(&r, "POST / ")) return respond(fd, "404 Not Found", "", 0);
    memcpy(clipboard, r.bytes + r.headLength, bodyLength);
    clipboardLength = bodyLength;
    return respond(fd, "200 OK", "", 0);
}

static void acceptClient(int listener) {
    socketAddress peer;
    socklen_t size = sizeof peer;
    int fd = accept(listener, &peer.any, &size);
    if (fd == -1) {
        recoverFromFailedAccept();
        return;
    }
    tuneSocket(fd);
    const char *outcome = serveRequest(fd);
    logClient("from %s: %s", describeAddress(&peer).both, outcome);
}

int main(int argc, char **argv) {
    parseOptions(argc, argv);
    /* Writing to a client that has gone raises SIGPIPE, which kills. Ignored, it is just EPIPE. */
    signal(SIGPIPE, SIG_IGN);

    int listener = listenOn(options.bind, options.port);
    addressText address = describeLocalAddress(listener);
    say("Clipboard on %s. Try: curl http://%s/", address.both, address.both);
    for (;;) acceptClient(listener);
}
