#include "http.h"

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
 * pointing its own name at 127.0.0.1 (DNS rebinding), but then Host holds that name. */
static bool isFromOurPage(char *headers, int port) {
    bool hasHost = false;
    for (char *name; (name = strsep(&headers, "\n"));) {
        name[strcspn(name, "\r")] = '\0';
        char *value = name;
        strsep(&value, ":");
        if (!value) continue;
        value += strspn(value, " \t");

        if (!strcasecmp(name, "Host") && !(hasHost = namesUs(value, "", port))) return false;
        if (!strcasecmp(name, "Origin") && !namesUs(value, "http://", port)) return false;
        if (!strcasecmp(name, "Sec-Fetch-Site") && strstr(value, "-site")) return false;
    }
    return hasHost;
}

static bool startsWith(const char *text, const char *prefix) {
    return !strncmp(text, prefix, strlen(prefix));
}

static response text(const char *bytes, bool traceFollows) {
    return (response){bytes, strlen(bytes), traceFollows};
}

/* A path is only ever compared, never opened. */
response answer(char *request, int port) {
    const char *line = strsep(&request, "\n");
    if (!isFromOurPage(request, port))
        return text(HEAD("403 Forbidden", "text/plain") "Open the address as printed.\n", false);
    if (startsWith(line, "GET / "))
        return text("HTTP/1.1 302 Found\r\nLocation: /?live\r\nConnection: close\r\n\r\n", false);
    if (startsWith(line, "GET /?")) return page;
    if (startsWith(line, "GET /trace ")) return text(HEAD("200 OK", "text/plain"), true);
    return text(HEAD("404 Not Found", "text/plain") "There is only / and /trace.\n", false);
}
