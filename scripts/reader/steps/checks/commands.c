/* For the build path: Redis from PING to SET and GET, and its limits on a client. */
#include "../../checker/check.h"
#include "../../checker/redis.h"

#include <poll.h>
#include <string.h>

#define PING "*1\r\n$4\r\nPING\r\n"
#define PONG "+PONG\r\n"
#define OK "+OK\r\n"
#define NIL "$-1\r\n"

static void checkPing(void) {
    int client = startRedis(NULL, NULL);
    step("sending PING twice", "Answer with exactly +PONG and \\r\\n, and keep the client.");
    for (int i = 0; i < 2; i++) expectAnswer(client, "PING", PONG);
}

static void checkPieces(void) {
    int client = startRedis(NULL, NULL);
    step("sending PING one byte at a time",
         "One read() is taken for one request. Keep the input until a whole request is there.");
    const char *request = PING;
    for (size_t sent = 1; sent < strlen(request); sent++) {
        sendSome(client, request + sent - 1, 1);
        WAIT_UNTIL(serverIsAsleep(), 0.1);
        if (waitForSocket(client, POLLIN, 0.001))
            failExpecting(quoteBytes(request, sent), "nothing yet",
                          quoteText(receiveAnswer(client)));
    }
    say(client, "\n");
    expectReply(client, request, PONG);
    step("sending another PING", "Take a request out of the input once it has been answered.");
    expectAnswer(client, "PING", PONG);
}

static void checkInline(void) {
    int client = startRedis(NULL, NULL);
    step("typing PING, a blank line, and PING again",
         "A request that does not start with * is a line of words. A blank one has no reply.");
    const char *lines = "PING\n\r\nPING\r\n";
    say(client, lines);
    expectReply(client, lines, PONG PONG);
}

static void expectErrorAndEnd(int client, const char *sent) {
    const char *reply = receiveAnswer(client);
    if (*reply != '-') failExpecting(sent, "an error", *reply ? quoteText(reply) : "nothing");
    expectClosed(client, sent);
}

static void checkNonsense(void) {
    int client = startRedis(NULL, NULL);
    step("sending a length that is no number",
         "Reply with one line that starts with -ERR, and close once that has been sent.");
    say(client, "*many\r\n");
    expectErrorAndEnd(client, quoteText("*many\r\n"));
    expectAnswer(newClient(), "PING", PONG);
}

static void checkEchoCommand(void) {
    int client = startRedis(NULL, NULL);
    step("sending ECHO", "Look the first word up without regard to case, and reply with a bulk.");
    expectAnswer(client, "ECHO hi", "$2\r\nhi\r\n");
    expectAnswer(client, "eChO there", "$5\r\nthere\r\n");
    step("sending commands that cannot run",
         "Check the name and the number of arguments first. Reply -ERR, and keep the client.");
    expectAnswerStarting(client, "ECHO", "-ERR");
    expectAnswerStarting(client, "DANCE", "-ERR");
    expectAnswer(client, "PING", PONG);
}

static void checkObjections(void) {
    int client = startRedis(NULL, NULL);
    step("sending commands that cannot run", "Have the error name the command.");
    for (const char *const *command = FLAGS("dance", "echo"); *command; command++) {
        const char *reply = ask(client, *command);
        if (*reply != '-' || !strstr(reply, *command))
            failExpecting(quoteText(*command), "an error that names it", quoteText(reply));
    }
}

static void checkGet(void) {
    int client = startRedis(NULL, NULL);
    step("asking for a key that is not there", "The null reply is $-1 and \\r\\n.");
    expectAnswer(client, "GET nothing", NIL);
}

static void checkSet(void) {
    int client = startRedis(NULL, NULL);
    step("setting a key twice, and reading it from another client",
         "All clients share one table, and a second SET replaces the value.");
    expectAnswer(client, "SET key one", OK);
    expectAnswer(client, "GET key", "$3\r\none\r\n");
    expectAnswer(client, "SET key another", OK);
    expectAnswer(newClient(), "GET key", "$7\r\nanother\r\n");
    step("setting a value with a line end in it",
         "The request is split at line ends. Take as many bytes as each $ header says.");
    expectAnswer(client, "SET key a\r\nb", OK);
    tell(client, "GET key");
    expectReply(client, "GET key", "$4\r\na\r\nb\r\n");
}

static void checkCounting(void) {
    int client = startRedis(NULL, NULL);
    step("counting up from a key that is not there, and deleting it",
         "A missing key counts as 0. The number is kept as a string, and sent as :1 and \\r\\n.");
    expectAnswer(client, "INCR visits", ":1\r\n");
    expectAnswer(client, "INCR visits", ":2\r\n");
    expectAnswer(client, "GET visits", "$1\r\n2\r\n");
    expectAnswer(client, "DBSIZE", ":1\r\n");
    expectAnswer(client, "DEL visits", ":1\r\n");
    expectAnswer(client, "DEL visits", ":0\r\n");
    expectAnswer(client, "DBSIZE", ":0\r\n");
}

static void checkMonitor(void) {
    int client = startRedis(NULL, NULL), watcher = newClient();
    step("watching another client's command with MONITOR", "Have call() call feedMonitors.");
    expectAnswer(watcher, "MONITOR", OK);
    ask(client, "GET watched");
    const char *line = receiveAnswer(watcher);
    if (!strstr(line, "watched"))
        failExpecting("GET watched, from another client", "a line about it", quoteText(line));
}

static void checkAuth(void) {
    int client = startRedis(FLAGS("--requirepass", "sesame"), NULL), stranger = newClient();
    step("sending commands before and after AUTH",
         "Refuse a client that is not `authenticated`, unless the command has CMD_NO_AUTH.");
    expectAnswerStarting(client, "GET key", "-NOAUTH");
    expectAnswer(client, "AUTH sesame", OK);
    expectAnswer(client, "GET key", NIL);
    step("announcing a value of 100 MB, before AUTH", "Treat that as a protocol error.");
    say(stranger, "*1\r\n$100000000\r\n");
    expectErrorAndEnd(stranger, quoteText("*1\r\n$100000000\r\n"));
}

static void checkHttp(void) {
    int client = startRedis(NULL, NULL), browser = newClient();
    const char *post = "POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET key planted\r\n";
    step("sending what a browser would", "Close the client before the body's lines can run.");
    say(browser, post);
    receiveAnswer(browser);
    expectAnswer(client, "GET key", NIL);
}

/* The second client speaks only once the first one's commands are under way. */
static void checkTurns(void) {
    int hog = startRedis(NULL, NULL), other = newClient();
    needCommand(other, "DEBUG SLEEP 0");
    step("reading a key while another client's pipeline of slow commands runs",
         "The whole pipeline ran in one turn. Stop after a millisecond, and resume it later.");
    char pipeline[2048] = "";
    for (int i = 0; i < 40; i++) strncat(pipeline, "DEBUG SLEEP 0.02\n", 20);
    say(hog, formatText("%sSET last done\n", pipeline));
    expectReply(hog, "DEBUG SLEEP 0.02, 40 times, and then SET last done", OK);
    expectAnswer(other, "GET last", NIL);
    step("waiting for the rest of the pipeline", "Resume the client from beforesleep.");
    for (int i = 0; i < 40; i++) expectReply(hog, "DEBUG SLEEP 0.02", OK);
}

static void checkInputLimit(void) {
    static char filler[1 << 20];
    int client = startRedis(FLAGS("--client-query-buffer-limit", "1mb"), NULL);
    step("sending a value of 2 MB, with --client-query-buffer-limit 1mb",
         "Compare the input's length with the limit after each read.");
    say(client, "*2\r\n$4\r\nECHO\r\n$2000000\r\n");
    sendAll(client, filler, sizeof filler, settings.patience);
    expectErrorAndEnd(client, "the first half of it");
}

static const Check checks[] = {
    {"redis-ping", checkPing, ON_REQUEST, 6, "PING gets +PONG"},
    {"redis-pieces", checkPieces, ON_REQUEST, 6, "a PING that comes in pieces gets one +PONG"},
    {"redis-inline", checkInline, ON_REQUEST, 6, "a typed request is answered"},
    {"redis-nonsense", checkNonsense, ON_REQUEST, 6, "a broken request gets an error, and the end"},
    {"redis-echo", checkEchoCommand, ON_REQUEST, 6, "commands are told apart, and checked"},
    {"redis-objections", checkObjections, ON_REQUEST, 6, "an error names the command"},
    {"redis-get", checkGet, ON_REQUEST, 6, "GET of a missing key is null"},
    {"redis-set", checkSet, ON_REQUEST, 6, "GET returns what SET stored"},
    {"redis-counting", checkCounting, ON_REQUEST, 6, "INCR, DEL and DBSIZE count"},
    {"redis-monitor", checkMonitor, ON_REQUEST, 6, "MONITOR shows commands"},
    {"redis-auth", checkAuth, ON_REQUEST, 6, "a stranger can do nothing"},
    {"redis-http", checkHttp, ON_REQUEST, 6, "a browser can run no command"},
    {"redis-turns", checkTurns, ON_REQUEST, 6, "a long pipeline lets others in"},
    {"redis-input-limit", checkInputLimit, ON_REQUEST, 6, "a client's input is bounded"},
};
ADD_CHECKS(101, checks)
