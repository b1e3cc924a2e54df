/* Each request gets one reply, however TCP cuts the bytes and whatever they are. */
#include "../check.h"
#include "../redis.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

static void checkSplit(void) {
    int client = startRedis(NULL, NULL);
    needCommand(client, "SET key value");
    step("sending a request one byte at a time",
         "One read() is taken for one request. Keep the input until a whole request is there.");
    const char *request = "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$2\r\nhi\r\n";
    for (size_t sent = 1; sent < strlen(request); sent++) {
        sendSome(client, request + sent - 1, 1);
        WAIT_UNTIL(serverIsAsleep(), 0.1);
        if (waitForSocket(client, POLLIN, 0.001))
            failExpecting(quoteBytes(request, sent), "nothing yet",
                          quoteText(receiveAnswer(client)));
    }
    say(client, "\n");
    expectReply(client, request, "+OK\r\n");
}

static void checkPipeline(void) {
    int client = startRedis(NULL, NULL);
    needCommand(client, "PING");
    step("sending three requests in one piece",
         "Only the first request in the buffer is run. The rest were read, so no event comes for "
         "them: go on until no whole request is left.");
    tell(client, "PING;PING;PING");
    expectReply(client, "PING;PING;PING", "+PONG\r\n+PONG\r\n+PONG\r\n");
}

static void checkValues(void) {
    int client = startRedis(NULL, NULL);
    needCommand(client, "GET a");
    needCommand(client, "SET a first");
    step("reading a value back after another request has come",
         "The stored key or value may still point into the input buffer. Copy whatever outlives "
         "its command.");
    expectAnswer(client, "SET b other", "+OK\r\n");
    expectAnswer(client, "GET a", "$5\r\nfirst\r\n");
}

static void checkErrors(void) {
    int client = startRedis(NULL, NULL);
    needCommand(client, "PING");
    step("sending an unknown command with \\r\\n in its name and argument, and then PING",
         "If the error quotes the client's bytes as they are, a \\r\\n ends it early, and the rest "
         "passes for the next reply. Blank them out.");
    const char *command = "no\r\n+such com\r\n+mand", *reply = ask(client, command);
    if (*reply != '-') failExpecting(quoteText(command), "an error", quoteText(reply));
    sendText(client, asResp("PING"));
    reply = receiveAnswer(client);
    if (!*reply && errno != ETIMEDOUT) return; /* to hang up misleads nobody */
    if (strcmp(reply, "+PONG\r\n") != 0)
        failExpecting(quoteText("PING"), quoteText("+PONG\r\n"), quoteText(reply));
}

static const Check checks[] = {
    {"redis-split", checkSplit, PROMISE, 6, "a request may come in pieces"},
    {"redis-pipeline", checkPipeline, PROMISE, 6, "requests that come together are all answered"},
    {"redis-values", checkValues, PROMISE, 6, "a stored value outlives its request"},
    {"redis-errors", checkErrors, PROMISE, 6, "an error is one reply, whatever it quotes"},
};
ADD_CHECKS(83, checks)
