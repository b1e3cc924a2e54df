/* For the build path: clients that wait, and commands that are queued. */
#include "../peers.h"

#define JOB(name) "*2\r\n$4\r\njobs\r\n$1\r\n" name "\r\n"

CHECK("redis-lists", ON_REQUEST, 6, "a list is pushed and popped, and survives a restart") {
    int client = startLogging("");
    step("pushing and popping", "Pop the oldest element of the first named list that exists.");
    expect(client, "RPUSH jobs a b", ":2\r\n");
    expect(client, "RPUSH jobs c", ":3\r\n");
    expect(client, "RPUSH other x", ":1\r\n");
    expect(client, "LPOP jobs", "$1\r\na\r\n");
    expect(client, "BLPOP none jobs other 1", JOB("b"));
    step(
        "popping what is left of a, b and c after a restart",
        "Add each push and each pop to the AOF, and a BLPOP as an LPOP of the key that it popped.");
    killServer();
    client = restartLogging("");
    expect(client, "LPOP jobs", "$1\r\nc\r\n");
    step("looking for the list after its last element", "Delete a list that has become empty.");
    expect(client, "LPOP jobs", NIL);
    expect(client, "DEL jobs", ":0\r\n");
}

/* The server has seen the BLPOP once it has answered `other` and slept. Returns the waiter. */
static int startWaiting(int waiter, int other, const char *bytes) {
    expect(waiter, "PING", PONG);
    say(waiter, bytes);
    expect(other, "PING", PONG);
    awaitSleep();
    expectNothingYet(waiter, 0.03);
    return waiter;
}

static int newWaiter(int other, const char *commands) {
    return startWaiting(newClient(), other, asResp(commands));
}

CHECK("redis-waits", ON_REQUEST, 6, "BLPOP waits, and holds up nobody else") {
    int client = startRedis("");
    step("sending BLPOP on an empty list with a PING behind it, and PING from another client",
         "Send no reply, run no more of that client's requests, and go back to the loop.");
    newWaiter(client, "BLPOP jobs 0;PING");
}

CHECK("redis-waits-long", ON_REQUEST, 6, "a blocked client is not dropped as idle") {
    int waiter = startRedis("--timeout 1");
    step("waiting in BLPOP for longer than --timeout", "A blocked client does not count as idle.");
    tell(waiter, "BLPOP jobs 0");
    expectNothingYet(waiter, 1.3);
}

CHECK("redis-waiter-leaves", ON_REQUEST, 6, "a waiter that hangs up is forgotten") {
    int client = startRedis("");
    step("hanging up in BLPOP", "End the wait when the connection is freed.");
    int waiter = newWaiter(client, "BLPOP jobs 0");
    if (infoField(client, "blocked_clients") != 1) fail("INFO does not count it.");
    close(waiter);
    if (!WAIT_UNTIL(infoField(client, "blocked_clients") == 0, settings.patience))
        fail("INFO still counts it among the blocked_clients.");
}

CHECK("redis-gives-up", ON_REQUEST, 6, "a wait ends at its timeout") {
    int client = startRedis("");
    close(newWaiter(client, "BLPOP jobs 1"));
    expect(client, "PING", PONG);
    int patient = newWaiter(client, "BLPOP other 0");
    step("waiting a second for a list that stays empty, with a PING behind the BLPOP",
         "Set a timer. When it is due, reply, and run what is in the client's input. Delete the "
         "timer of a client that hangs up, as another has just done.");
    double start = nowSeconds();
    tell(client, "BLPOP jobs 1;PING");
    waitForSocket(client, POLLIN, 1);
    expectReplyTo(client, "BLPOP jobs 1;PING", "*-1\r\n+PONG\r\n");
    if (nowSeconds() - start < 0.98) fail("It gave up after %.2f s.", nowSeconds() - start);
    expectNothingYet(patient, 0);
    step("pushing after the timeout", "Take the client out of line when its wait ends.");
    expect(client, "RPUSH jobs a", ":1\r\n");
    expect(client, "LPOP jobs", "$1\r\na\r\n");
}

CHECK("redis-idle-again", ON_REQUEST, 6, "after a wait, --timeout applies again") {
    int waiter = startRedis("--timeout 1");
    step("staying silent after a BLPOP has timed out", "The client still counts as blocked.");
    tell(waiter, "BLPOP jobs 1");
    waitForSocket(waiter, POLLIN, 1);
    expectReply(waiter, "*-1\r\n");
    waitForSocket(waiter, POLLIN, 1 + settings.patience);
    expectClosed(waiter);
}

CHECK("redis-blpop", ON_REQUEST, 6, "a push wakes whoever has waited longest") {
    int client = startRedis(""), third = newClient(); /* the first to connect is the last to wait */
    int first = newWaiter(client, "BLPOP jobs 0"), second = newWaiter(client, "BLPOP other jobs 0");
    startWaiting(third, client, asResp("BLPOP jobs 0"));
    step("pushing two elements while three clients wait, with an LPOP right behind the push",
         "Serve the key's line in order, after the push and before the next command.");
    tell(client, "RPUSH jobs a b;LPOP jobs");
    expectReply(client, ":2\r\n" NIL);
    expectReply(first, JOB("a"));
    expectReply(second, JOB("b"));
    step("pushing to both lists again", "Only a client that is served leaves, from every line.");
    expect(client, "RPUSH other x", ":1\r\n");
    expect(client, "LPOP other", "$1\r\nx\r\n");
    expect(client, "RPUSH jobs c", ":1\r\n");
    expectReply(third, JOB("c"));
}

CHECK("redis-log-blpop", ON_REQUEST, 6, "a restart revives no element that a waiter got") {
    int client = startLogging(""), waiter = newWaiter(client, "BLPOP jobs 0");
    step("serving a blocked client, and restarting", "Add that pop to the AOF too, as an LPOP.");
    expect(client, "RPUSH jobs a b", ":2\r\n");
    expectReply(waiter, JOB("a"));
    killServer();
    shrinkDisk();
    client = restartLogging("");
    expect(client, "LPOP jobs", "$1\r\nb\r\n");
    step("serving a blocked client, when the disk has room for the push but not for the pop",
         "Send the waiter its reply only after the AOF has been written.");
    waiter = startWaiting(newClient(), client, largeCommand("BLPOP", "0"));
    sendText(client, largeCommand("RPUSH", "a"));
    if (*receiveAnswer(waiter) == '*') fail("The waiter got an element whose pop is not logged.");
    killServer();
}

static void pushAsWaiterActs(int client, int waiter, void (*act)(int waiter)) {
    freezeServer();
    tell(client, "RPUSH jobs a");
    sleepSeconds(0.005);
    act(waiter);
    thawServer();
    expectReply(client, ":1\r\n");
}

static void endInput(int waiter) {
    shutdown(waiter, SHUT_WR);
}

static void sendPing(int waiter) {
    tell(waiter, "PING");
}

CHECK("redis-just-left", ON_REQUEST, 6, "a waiter that has just left takes no job") {
    int client = startRedis("");
    step("pushing as the first waiter hangs up or resets, so that both come in one turn",
         "Peek at the waiter's socket with recv() and MSG_PEEK before giving it the element.");
    pushAsWaiterActs(client, newWaiter(client, "BLPOP jobs 0"), endInput);
    expect(client, "LPOP jobs", "$1\r\na\r\n");
    int first = newWaiter(client, "BLPOP jobs 0"), second = newWaiter(client, "BLPOP jobs 0");
    pushAsWaiterActs(client, first, resetConnection);
    expectReply(second, JOB("a"));
    step("pushing as the waiter sends a PING",
         "Unread input is no hang-up. Leave it in the socket.");
    int waiter = newWaiter(client, "BLPOP jobs 0");
    pushAsWaiterActs(client, waiter, sendPing);
    expectReply(waiter, JOB("a") PONG);
}

static int beginTransaction(const char *doing, const char *cause) {
    int client = startRedis("");
    step(doing, cause);
    expect(client, "MULTI", OK);
    expect(client, "SET key 1", QUEUED);
    return client;
}

CHECK("redis-multi", ON_REQUEST, 6, "MULTI queues commands") {
    int client = beginTransaction("queueing a SET, and reading its key from another client",
                                  "After MULTI, keep a copy of each command, and do not run it.");
    expect(newClient(), "GET key", NIL);
    step("sending wrong commands after MULTI", "Check each command before you queue it.");
    expectMention(client, "DANCE", "-ERR");
    expectMention(client, "GET", "-ERR");
}

CHECK("redis-exec", ON_REQUEST, 6, "EXEC runs the queued commands") {
    int client = beginTransaction("running a transaction of three commands",
                                  "Reply with an array of their replies. BLPOP must not wait.");
    expect(client, "INCR key", QUEUED);
    expect(client, "BLPOP jobs 0", QUEUED);
    expect(client, "EXEC", "*3\r\n" OK ":2\r\n*-1\r\n");
    int first = newWaiter(client, "BLPOP jobs 0"), second = newWaiter(client, "BLPOP other 0");
    step("pushing to two lists in a transaction, while a client waits for each",
         "After EXEC, serve the waiters of every list that it has pushed to.");
    tell(client, "MULTI;RPUSH jobs a;RPUSH other b;EXEC");
    expectReply(client, OK QUEUED QUEUED "*2\r\n:1\r\n:1\r\n");
    expectReply(first, JOB("a"));
    expectReply(second, asResp("other b"));
}

CHECK("redis-exec-whole", ON_REQUEST, 6, "nothing comes between a transaction's commands") {
    enum { COUNT = 20000 }; /* enough to outlast a time slice, and the deadline */
    int client = beginTransaction("running a long transaction, while another client reads",
                                  "Run all its commands in one go, and read the date only once.");
    int other = newClient();
    expect(other, "PING", PONG);
    expect(client, "SET brief 1 PX 1", QUEUED);
    say(client, repeat(asResp("SET key 1"), COUNT));
    expectReplyTo(client, "SET key 1, many times", repeat(QUEUED, COUNT));
    expect(client, "DEL key", QUEUED);
    expect(client, "GET brief", QUEUED);
    freezeServer();
    tell(client, "EXEC");
    tell(other, "GET key");
    thawServer();
    expectReply(other, NIL);
    expectReply(client, join(formatText("*%d\r\n", COUNT + 4), repeat(OK, COUNT + 2), ":1\r\n"));
    step("reading a key at the end of the long transaction that set it with PX 1",
         "Let no key expire during a transaction.");
    expectReplyTo(client, "GET brief", "$1\r\n1\r\n");
}

CHECK("redis-discard", ON_REQUEST, 6, "DISCARD, or a mistake, empties the queue") {
    int client = beginTransaction("discarding one transaction, and spoiling another",
                                  "Neither may run any command, and both end the queueing.");
    expect(client, "DISCARD", OK);
    tell(client, "MULTI;GET key;EXEC");
    expectReply(client, OK QUEUED "*1\r\n" NIL);
    expect(client, "MULTI", OK);
    expect(client, "SET key 2", QUEUED);
    expectMention(client, "DANCE", "-ERR");
    expectMention(client, "EXEC", "-EXECABORT");
    expect(client, "MULTI", OK);
    expectMention(client, "GET", "-ERR");
    expectMention(client, "EXEC", "-EXECABORT");
    tell(client, "MULTI;GET key;EXEC");
    expectReply(client, OK QUEUED "*1\r\n" NIL);
}
