/* Each request gets one reply, however TCP cuts the bytes and whatever they are. */
#include "../redis.h"

CHECK("redis-split", PROMISE, 6, "a request may come in pieces") {
    int client = startRedis("");
    needCommand(client, "SET key value");
    step("sending a request one byte at a time",
         "One read() is taken for one request. Keep the input until a whole request is there.");
    expectInPieces(client, "SET k hi", OK);
}

CHECK("redis-pipeline", PROMISE, 6, "requests that come together are all answered") {
    int client = startRedis("");
    needCommand(client, "PING");
    step("sending three requests in one piece",
         "Only the first request in the buffer is run. The rest were read, so no event comes for "
         "them: go on until no whole request is left.");
    tell(client, "PING;PING;PING");
    expectReply(client, "+PONG\r\n+PONG\r\n+PONG\r\n");
    step("sending two and a half requests, and then the rest",
         "Take only the whole requests out of the input, and keep what follows them.");
    say(client, join(asResp("PING;PING"), "*1\r\n$4\r\nPI", ""));
    expectReply(client, PONG PONG);
    say(client, "NG\r\n");
    expectReply(client, PONG);
}

CHECK("redis-values", PROMISE, 6, "a stored value outlives its request") {
    int client = startRedis("");
    needCommand(client, "GET a");
    needCommand(client, "SET a first");
    step("reading a value back after another request has come",
         "The stored key or value may still point into the input buffer. Copy whatever outlives "
         "its command.");
    expect(client, "SET b other", OK);
    expect(client, "GET a", "$5\r\nfirst\r\n");
}

CHECK("redis-errors", PROMISE, 6, "an error is one reply, whatever it quotes") {
    int client = startRedis("");
    needCommand(client, "PING");
    step("sending an unknown command with \\r\\n in its name and argument, and then PING",
         "If the error quotes the client's bytes as they are, a \\r\\n ends it early, and the rest "
         "passes for the next reply. Blank them out.");
    const char *command = "no\r\n+such com\r\n+mand", *reply = ask(client, command);
    if (*reply != '-') failExpecting(quoteText(command), "an error", quoteText(reply));
    sendText(client, asResp("PING"));
    reply = receiveAnswer(client);
    if (!*reply && errno != ETIMEDOUT) return; /* to hang up misleads nobody */
    if (strcmp(reply, PONG) != 0)
        failExpecting(quoteText("PING"), quoteText(PONG), quoteText(reply));
}
