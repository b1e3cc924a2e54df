#include "http.h"
#include "clients.h"
#include "history.h"
#include "output.h"
#include "sample.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Closing the connection marks the end of a body, so none needs a length. */
#define HEAD(status, type)                                                                         \
    "HTTP/1.1 " status "\r\nContent-Type: " type "; charset=utf-8\r\nConnection: close\r\n"        \
    "Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\n\r\n"

static response page;

bool loadPage(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) return false;
    static char *bytes;
    FILE *copy = open_memstream(&bytes, &page.length);
    if (copy) fputs(HEAD("200 OK", "text/html"), copy);
    for (int byte; copy && (byte = getc(file)) != EOF;) putc(byte, copy);
    bool loaded = copy && fclose(copy) == 0 && !ferror(file);
    fclose(file);
    page.bytes = bytes;
    return loaded;
}

static bool namesUs(const char *value, const char *scheme, int port) {
    char byNumber[32], byName[32];
    snprintf(byNumber, sizeof byNumber, "%s127.0.0.1:%d", scheme, port);
    snprintf(byName, sizeof byName, "%slocalhost:%d", scheme, port);
    return !strcmp(value, byNumber) || !strcasecmp(value, byName);
}

/* Loopback keeps other machines out, but not other sites' pages in the reader's own browser. Their
 * requests carry an Origin or a Sec-Fetch-Site that gives them away. A site can get round those by
 * pointing its own name at 127.0.0.1 (DNS rebinding), but then Host holds that name. A browser
 * names the Origin of every POST, so one without it is refused too. */
static bool isFromOurPage(char *headers, int port, bool isPost) {
    bool hasHost = false, hasOrigin = false;
    for (char *name; (name = strsep(&headers, "\n"));) {
        name[strcspn(name, "\r")] = '\0';
        char *value = name;
        strsep(&value, ":");
        if (!value) continue;
        value += strspn(value, " \t");

        if (!strcasecmp(name, "Host") && !(hasHost = namesUs(value, "", port))) return false;
        if (!strcasecmp(name, "Origin") && !(hasOrigin = namesUs(value, "http://", port)))
            return false;
        if (!strcasecmp(name, "Sec-Fetch-Site") && strstr(value, "-site")) return false;
    }
    return hasHost && (hasOrigin || !isPost);
}

static bool startsWith(const char *text, const char *prefix) {
    return !strncmp(text, prefix, strlen(prefix));
}

static response text(const char *bytes, bool traceFollows) {
    return (response){bytes, strlen(bytes), traceFollows};
}

/* A browser that joins after the start is overwritten gets the opening, and word of the gap. */
static response startTrace(char *room) {
    bool isLate = historyStart() > 0;
    snprintf(room, ROOM_FOR_ANSWER, HEAD("200 OK", "text/plain") "%s%s",
             isLate ? openingLines() : "", isLate ? "~ gap\n" : "");
    return text(room, true);
}

/* The body is the names of the clients, and on a second line any reason for a refusal. */
static response tellOfClients(aeEventLoop *loop, char *room, const char *refusal) {
    sampleSoon(loop);
    snprintf(room, ROOM_FOR_ANSWER, "%s%s\n%s",
             refusal ? HEAD("409 Conflict", "text/plain") : HEAD("200 OK", "text/plain"),
             clientNames(), refusal ? refusal : "");
    return text(room, false);
}

/* A path is only ever compared, never opened. */
response answer(aeEventLoop *loop, char *request, int port) {
    char *headers = request;
    const char *line = strsep(&headers, "\n"), *order = "POST /clients/";
    if (!isFromOurPage(headers, port, startsWith(line, order)))
        return text(HEAD("403 Forbidden", "text/plain") "Open the address as printed.\n", false);
    if (startsWith(line, "GET / "))
        return text("HTTP/1.1 302 Found\r\nLocation: /?live\r\nConnection: close\r\n\r\n", false);
    if (startsWith(line, "GET /?")) return page;
    if (startsWith(line, "GET /trace ")) return startTrace(request);
    if (startsWith(line, "GET /clients ")) return tellOfClients(loop, request, NULL);
    if (startsWith(line, order))
        return tellOfClients(loop, request, commandClient(loop, line + strlen(order)));
    return text(HEAD("404 Not Found", "text/plain") "There is no such page.\n", false);
}
