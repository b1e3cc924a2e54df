#include "../../../scripts/exercises/marks.h"

#define GET "GET / HTTP/1.1\r\nHost: me\r\n\r\n"
#define POST "POST / HTTP/1.1\r\nHost: me\r\nContent-Length: "
enum { MAX_HEAD = 4096, MAX_BODY = 64 * 1024 };

typedef struct Body {
    const char *bytes;
    size_t length;
} Body;

/* Reads to the end and closes the client. The body lasts until the next call. */
static Body expectResponse(int client, const char *sent, int status) {
    static char response[MAX_HEAD + MAX_BODY + 1];
    const char *start = formatText("HTTP/1.1 %d ", status);
    const char *expected = formatText("a response with status %d, then the end", status);
    size_t length = 0;
    for (size_t count = 1; count > 0 && length < sizeof response - 1; length += count) {
        if (!inputComes(client))
            failExpecting(quoteText(sent), expected,
                          length ? formatText("%s, and no end", quoteBytes(response, length))
                                 : "nothing");
        count = receiveSome(client, response + length, sizeof response - 1 - length, 0);
    }
    close(client);
    response[length] = '\0';
    const char *end = strstr(response, "\r\n\r\n"), *field = strstr(response, "Content-Length:");
    if (!end || !field || strncmp(response, start, strlen(start)) != 0)
        failExpecting(quoteText(sent), expected, quoteBytes(response, length));

    Body body = {end + 4, response + length - (end + 4)};
    size_t promised = strtoul(field + strlen("Content-Length:"), NULL, 10);
    if (body.length != promised)
        fail("The response promises a body of %zu bytes, and brings %zu.", promised, body.length);
    return body;
}

static Body ask(const char *request, int status) {
    int client = newClient();
    say(client, request);
    return expectResponse(client, request, status);
}

/* The head and the body go in one piece. */
static void store(const char *bytes, size_t length) {
    static char request[MAX_HEAD + MAX_BODY];
    const char *head = formatText(POST "%zu\r\n\r\n", length);
    memcpy(stpcpy(request, head), bytes, length);
    int client = newClient();
    if (!sendAll(client, request, strlen(head) + length, settings.patience))
        fail("Could not send a body of %zu bytes: %s.", length, describeErrno(errno));
    expectResponse(client, head, 200);
}

static void expectClipboard(const char *bytes, size_t length) {
    Body body = ask(GET, 200);
    if (body.length != length || memcmp(body.bytes, bytes, length) != 0)
        fail("The clipboard should hold %s, and GET brings %s.", quoteBytes(bytes, length),
             quoteBytes(body.bytes, body.length));
}

/* A server that has gone back to sleep has taken the piece. */
static void sendPiece(int client, const char *bytes, size_t length) {
    if (!sendAll(client, bytes, length, settings.patience))
        fail("The server hung up before the request was whole.");
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
}

CHECK("clip-unanswered", ON_REQUEST, 1, "a slow client gets its response") {
    startServer(NULL);
    step("typing a request, a line at a time", "");
    int client = newClient();
    for (const char *line = GET; *line; line = strchr(line, '\n') + 1)
        sendPiece(client, line, strcspn(line, "\n") + 1);
    expectResponse(client, GET, 200);

    for (size_t size = 1; size <= 8; size++) {
        step(formatText("posting over a bad network, in packets of size %zu", size), "");
        const char *request = formatText(POST "6\r\n\r\nnote %zu", size);
        client = newClient();
        for (size_t at = 0; at < strlen(request); at += size)
            sendPiece(client, request + at, strnlen(request + at, size));
        expectResponse(client, request, 200);
        expectClipboard(formatText("note %zu", size), 6);
    }
}

CHECK("clip-cut-short", ON_REQUEST, 1, "any file comes back whole") {
    static char file[MAX_BODY];
    for (size_t i = 0; i < sizeof file; i++) file[i] = (char)((i + 200) % 257);
    startServer(NULL);
    for (size_t length = sizeof file; length >= 256; length /= 16) {
        step(formatText("storing a file of %zu bytes, and fetching it", length), "");
        store(file + sizeof file - length, length);
        expectClipboard(file + sizeof file - length, length);
    }
}

CHECK("clip-worn-out", ON_REQUEST, 1, "it still answers after many clients") {
    enum { LIMIT = 20 };
    static const struct {
        const char *who, *request;
        int status; /* 0 if it does not stay for a response */
    } kinds[] = {
        {"say nothing", "", 0},
        {"give up early", "GET / HT", 0},
        {"give up late", POST "9\r\n\r\nhalf", 0},
        {"do not wait for the response", GET, 0},
        {"are refused", POST "many\r\n\r\n", 400},
        {"are served", GET, 200},
    };
    symptomIs("hangs");
    startServerWith(NULL, &(ProcessOptions){.hardDescriptors = LIMIT});
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        step(formatText("asking under `ulimit -n %d`, between clients that %s", LIMIT,
                        kinds[kind].who),
             "");
        for (int i = 0; i < 2 * LIMIT; i++) {
            int client = newClient();
            say(client, kinds[kind].request);
            if (kinds[kind].status)
                expectResponse(client, kinds[kind].request, kinds[kind].status);
            else if (i % 2)
                resetConnection(client);
            else
                close(client);
            ask(GET, 200);
        }
    }
}

CHECK("clip-refusals", ON_REQUEST, 1, "a bad request is refused") {
    static char head[MAX_HEAD + 1];
    startServer(NULL);
    step("sending requests that are to be refused", "The task's table gives each its status.");
    store("kept", 4);
    ask("GET /other HTTP/1.1\r\n\r\n", 404);
    ask("PUT / HTTP/1.1\r\nContent-Length: 2\r\n\r\nno", 404);
    ask(POST "-1\r\n\r\n", 400);
    ask(POST "65537\r\n\r\n", 413);
    ask(POST "99999999999999999999999\r\n\r\n", 413);
    expectClipboard("kept", 4);

    step("sending a head of 4096 bytes, and then as many with no end",
         "The limit on a head has moved.");
    char *padding = stpcpy(head, "GET / HTTP/1.1\r\nPadding: ");
    memset(padding, 'x', head + MAX_HEAD - padding);
    memcpy(head + MAX_HEAD - 4, "\r\n\r\n", sizeof "\r\n\r\n");
    ask(head, 200);
    memset(head + MAX_HEAD - 4, 'x', 4);
    ask(head, 431);
}

CHECK("clip-unfinished", ON_REQUEST, 1, "half a request changes nothing") {
    const char *requests[] = {POST "0\r\n", POST "9\r\n\r\nhalf"};
    startServer(NULL);
    step("ending the input in the middle of a request",
         "A request that is not whole gets no response, and changes nothing.");
    store("kept", 4);
    for (int i = 0; i < 2; i++) {
        int client = newClient();
        say(client, requests[i]);
        shutdown(client, SHUT_WR);
        expectClipboard("kept", 4); /* clients are served in turn, so that one's is over */
        char response[MAX_HEAD];
        size_t length = receiveSome(client, response, sizeof response, 0);
        if (length > 0)
            failExpecting(quoteText(requests[i]), "no response", quoteBytes(response, length));
    }
}

CHECK("clip-text", ON_REQUEST, 1, "text comes back whole, through short writes") {
    static char text[MAX_BODY];
    for (size_t i = 0; i < sizeof text; i++) text[i] = (char)('a' + i % 23);
    startServer(NULL);
    step("storing and fetching text, with every write of the server's cut short or interrupted",
         "The whole of a response goes through writeAll, and a new body replaces all of the old.");
    expectClipboard("", 0);
    store(text, sizeof text);
    expectClipboard(text, sizeof text);
    store("100%s\r\n\r\n", 9);
    expectClipboard("100%s\r\n\r\n", 9);
}
