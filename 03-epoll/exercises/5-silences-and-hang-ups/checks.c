#include "../../../scripts/reader/checker/check.h"

enum { LARGE = 5000000, MAX_REQUEST = 4096 }; /* LARGE is more than the kernel takes at once */
enum { BATCH = 25 };

static const char *get(int size) {
    return formatText("GET /%d HTTP/1.1\r\nHost: localhost\r\n\r\n", size);
}

static const char *getAndClose(int size) {
    return formatText("GET /%d HTTP/1.1\r\nConnection: close\r\n\r\n", size);
}

static void expectHead(int client, const char *status, int size, const char *connection) {
    if (!inputComes(client)) fail("No response comes to GET /%d.", size);
    char first;
    if (recv(client, &first, 1, MSG_PEEK) <= 0)
        fail("The server hangs up, with GET /%d unanswered.", size);
    expectReplyTo(client, formatText("GET /%d ...", size),
                  formatText("HTTP/1.1 %s\r\nContent-Length: %d\r\nConnection: %s\r\n\r\n", status,
                             size, connection));
}

static void expectBody(int client, int size) {
    enum { LINE = 27, CHUNK = 64 << 10 };
    static char text[CHUNK + LINE], got[CHUNK];
    if (!text[0])
        for (int i = 0; i < CHUNK + LINE; i++) text[i] = "abcdefghijklmnopqrstuvwxyz\n"[i % LINE];
    for (int have = 0, count; have < size; have += count) {
        if (!inputComes(client)) fail("A body of %d bytes stalls after %d.", size, have);
        count = receiveSome(client, got, size - have < CHUNK ? size - have : CHUNK, 0);
        if (count == 0)
            fail("A body of %d bytes ends after %d: %s.", size, have, describeErrno(errno));
        if (memcmp(got, text + have % LINE, count) != 0)
            fail("A body of %d bytes is wrong, somewhere after byte %d.", size, have);
    }
}

static void expectPage(int client, int size, const char *connection) {
    expectHead(client, "200 OK", size, connection);
    expectBody(client, size);
}

static void expectEnd(int client, const char *sent) {
    if (!inputComes(client)) fail("The connection stays open after %s.", sent);
    expectClosedAfter(client, sent);
}

static void fetch(int client, int size) {
    sendText(client, get(size));
    expectPage(client, size, "keep-alive");
}

/* In one piece, and so few that their responses never fill a socket. */
static void fetchBatch(int client) {
    const char *requests = "";
    for (int i = 0; i < BATCH; i++) requests = formatText("%s%s", requests, get(0));
    say(client, requests);
    for (int i = 0; i < BATCH; i++) expectPage(client, 0, "keep-alive");
}

/* Returns a client whose socket the server has filled. */
static int startDownload(const char *requests) {
    int client = newNarrowClient();
    say(client, requests);
    if (!inputComes(client)) fail("No response comes to %s.", quoteText(requests));
    WAIT_UNTIL(serverIsAsleep(), settings.patience / 10);
    return client;
}

CHECK("page-silence", ON_REQUEST, 3, "every request gets its response") {
    static const int sizes[] = {LARGE, 10, 20, LARGE + 1, 30, 40};
    enum { COUNT = sizeof sizes / sizeof *sizes };
    startServer(NULL);
    step("sending 6 requests in one piece, two of them for large pages, and reading slowly", "");
    const char *requests = "";
    for (int i = 0; i < COUNT; i++) requests = formatText("%s%s", requests, get(sizes[i]));
    int client = startDownload(requests);
    fetch(newClient(), 5); /* a server that waits for the slow client has cured nothing */
    for (int i = 0; i < COUNT; i++) expectPage(client, sizes[i], "keep-alive");
    fetch(client, 50);

    step("sending 2 requests in one piece, the first for a large page, and half-closing", "");
    client = startDownload(formatText("%s%s", get(LARGE), get(60)));
    shutdown(client, SHUT_WR);
    expectPage(client, LARGE, "keep-alive");
    expectPage(client, 60, "keep-alive");
    expectEnd(client, "the end of input");
}

CHECK("page-hang-up", ON_REQUEST, 3, "a connection ends when its client says so") {
    startServer(NULL);
    step("asking again after a download, during which another client came and went", "");
    int stays = startDownload(get(LARGE)), visitor = newClient();
    say(visitor, getAndClose(10));
    expectPage(visitor, 10, "close");
    expectPage(stays, LARGE, "keep-alive");
    fetch(stays, 20);

    step("downloading with `Connection: close`, while another client fetches 5000 pages", "");
    int leaves = startDownload(getAndClose(LARGE));
    for (int i = 0; i < 5000 / BATCH; i++) fetchBatch(stays);
    expectPage(leaves, LARGE, "close");
    expectEnd(leaves, "a response that says `Connection: close`");
}

CHECK("page-requests", ON_REQUEST, 3, "requests may be split or merged") {
    startServer(NULL);
    step("sending half a request, while another client sends whole ones",
         "Each client's input is its own, and a read may bring part of a request, or several.");
    int halting = newClient(), hasty = newClient();
    say(halting, "GET /100 HTTP/1.1\r\n\r");
    WAIT_UNTIL(serverIsAsleep(), 1);
    say(hasty, formatText("%s%s%sGET /", get(0), get(1), get(2)));
    for (int size = 0; size < 3; size++) expectPage(hasty, size, "keep-alive");
    say(halting, "\n");
    expectPage(halting, 100, "keep-alive");
    say(hasty, "3 HTTP/1.1\r\n\r\n");
    expectPage(hasty, 3, "keep-alive");
}

CHECK("page-closing", ON_REQUEST, 3, "old, bad and endless requests are the last") {
    startServer(NULL);
    step("sending requests that end the connection", "The task lists which do. Keep them all.");
    int client = newClient();
    say(client, "GET /5 HTTP/1.0\r\n\r\n");
    expectPage(client, 5, "close");
    expectEnd(client, "a request in HTTP/1.0");
    say(client = newClient(), "GET /index.html HTTP/1.1\r\n\r\n");
    expectHead(client, "400 Bad Request", 0, "close");
    expectEnd(client, "a bad request");
    char endless[MAX_REQUEST + 2] = "";
    say(client = newClient(), memset(endless, 'x', MAX_REQUEST + 1));
    expectEnd(client, "a request of more than 4096 bytes");
}

CHECK("page-rest", ON_REQUEST, 3, "a slow download costs no CPU and delays nobody") {
    startServer(NULL);
    step("fetching a page while two other clients do not read theirs",
         "The thread sleeps in one place only, and neither waits for a full socket nor spins.");
    int slow = startDownload(get(LARGE)), gone = startDownload(get(LARGE));
    say(slow, get(10));
    fetch(newClient(), 20);
    expectIdle();
    step("watching the server after one has reset, and the other has read everything",
         "Ask for EPOLLOUT only while a response is waiting.");
    resetConnection(gone);
    expectPage(slow, LARGE, "keep-alive");
    expectPage(slow, 10, "keep-alive");
    expectIdle();
    if (threadCount(serverPid) > 1) fail("The server has more than one thread.");
}

/* An allocator grows for a while and then levels off. A leak never does. A ring of requests levels
 * off once it has wrapped round, and has then lost those of the downloads. */
CHECK("page-memory", ON_REQUEST, 3, "requests leave no memory behind") {
    enum { ROUNDS = 8, CLIENTS = 200 }; /* the least that each could leave adds up to over a page */
    startServer(NULL);
    if (serverIsSanitized()) skip("A sanitizer holds on to freed memory.");
    step("starting two downloads, and reading neither", "");
    /* Two, since a later request that also closes could take the place of one. */
    int leavers[] = {startDownload(getAndClose(LARGE)), startDownload(getAndClose(LARGE))};
    step("weighing the server as clients come, fetch some pages and go",
         "Something is allocated again and again, and on some path it is never freed.");
    long sizes[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < CLIENTS; i++) {
            int client = newClient();
            fetchBatch(client);
            say(client, getAndClose(0));
            expectPage(client, 0, "close");
            resetConnection(client);
        }
        sizes[round] = needFigure(residentBytes(serverPid), "memory");
        if (round == 0 || sizes[round] > sizes[round - 1]) continue;
        step("finishing two downloads that are to close, after thousands of other requests",
             "What the server knows of one client's request must last through any number of "
             "others.");
        FOR_EACH(leaver, leavers) {
            expectPage(*leaver, LARGE, "close");
            expectEnd(*leaver, "a response that says `Connection: close`");
        }
        return;
    }
    int clients = (ROUNDS - 1) * CLIENTS;
    fail("The server never stops growing: by %ld bytes over %d requests from %d clients.",
         sizes[ROUNDS - 1] - sizes[0], clients * (BATCH + 1), clients);
}
