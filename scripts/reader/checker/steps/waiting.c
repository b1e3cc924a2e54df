/* For the build path: clients that wait, and commands that are queued. */
#include "../redis.h"

#define JOB(name) "*2\r\n$4\r\njobs\r\n$1\r\n" name "\r\n"

CHECK("redis-lists", ON_REQUEST, 6, "a list is pushed and popped") {
    int client = startRedis("");
    step("pushing two elements and popping them", "The first pushed is the first popped.");
    expect(client, "RPUSH jobs a", ":1\r\n");
    expect(client, "RPUSH jobs b", ":2\r\n");
    expect(client, "LPOP jobs", "$1\r\na\r\n");
    expect(client, "BLPOP jobs 1", JOB("b"));
    expect(client, "LPOP jobs", NIL);
}

/* Returns a client whose BLPOP the server has seen, since it has answered `other` and slept. */
static int newWaiter(int other, const char *commands) {
    int waiter = newClient();
    expect(waiter, "PING", PONG);
    tell(waiter, commands);
    expect(other, "PING", PONG);
    awaitSleep();
    expectNothingYet(waiter, 0.03);
    return waiter;
}

CHECK("redis-waits", ON_REQUEST, 6, "BLPOP waits, and holds up nobody else") {
    int client = startRedis("");
    step("sending BLPOP on an empty list with a PING behind it, and PING from another client",
         "Send no reply, run no more of that client's requests, and go back to the loop.");
    newWaiter(client, "BLPOP jobs 0;PING");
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
    step("waiting a second for a list that stays empty, with a PING behind the BLPOP",
         "Set a timer. When it goes off, reply, and run what is in the client's input.");
    double start = nowSeconds();
    tell(client, "BLPOP jobs 1;PING");
    waitForSocket(client, POLLIN, 1);
    expectReplyTo(client, "BLPOP jobs 1;PING", "*-1\r\n+PONG\r\n");
    if (nowSeconds() - start < 0.98) fail("It gave up after %.2f s.", nowSeconds() - start);
}

CHECK("redis-blpop", ON_REQUEST, 6, "a push wakes whoever has waited longest") {
    int client = startRedis("");
    step("pushing twice while two clients wait",
         "After a push, serve the key's line in order. RPUSH counts the element that it pushed.");
    int first = newWaiter(client, "BLPOP jobs 0"), second = newWaiter(client, "BLPOP jobs 0");
    expect(client, "RPUSH jobs a", ":1\r\n");
    expectReplyTo(first, "BLPOP jobs 0", JOB("a"));
    expect(client, "RPUSH jobs b", ":1\r\n");
    expectReplyTo(second, "BLPOP jobs 0", JOB("b"));
}

CHECK("redis-just-left", ON_REQUEST, 6, "a waiter that has just left takes no job") {
    int client = startRedis("");
    step("pushing, and hanging up the waiter, so that the server meets both in one turn",
         "Peek at the waiter's socket with recv() and MSG_PEEK before giving it the element.");
    int waiter = newWaiter(client, "BLPOP jobs 0");
    freezeServer();
    tell(client, "RPUSH jobs a");
    sleepSeconds(0.005);
    close(waiter);
    thawServer();
    expectReplyTo(client, "RPUSH jobs a", ":1\r\n");
    expect(client, "LPOP jobs", "$1\r\na\r\n");
}

static int beginTransaction(const char *doing, const char *cause) {
    int client = startRedis("");
    step(doing, cause);
    expect(client, "MULTI", OK);
    expect(client, "SET key 1", QUEUED);
    return client;
}

CHECK("redis-multi", ON_REQUEST, 6, "MULTI queues commands") {
    beginTransaction("queueing a SET, and reading its key from another client",
                     "After MULTI, keep a copy of each command, and do not run it.");
    expect(newClient(), "GET key", NIL);
}

CHECK("redis-exec", ON_REQUEST, 6, "EXEC runs the queued commands") {
    int client = beginTransaction("running a transaction of three commands",
                                  "Reply with an array of their replies. BLPOP must not wait.");
    expect(client, "INCR key", QUEUED);
    expect(client, "BLPOP jobs 0", QUEUED);
    expect(client, "EXEC", "*3\r\n" OK ":2\r\n*-1\r\n");
    expect(client, "GET key", "$1\r\n2\r\n");
}

CHECK("redis-discard", ON_REQUEST, 6, "DISCARD, or a mistake, empties the queue") {
    int client = beginTransaction("discarding one transaction, and spoiling another",
                                  "Neither may run any command, and both end the queueing.");
    expect(client, "DISCARD", OK);
    expect(client, "MULTI", OK);
    expect(client, "SET key 2", QUEUED);
    expectMention(client, "DANCE", "-ERR");
    expectMention(client, "EXEC", "-EXECABORT");
    expect(client, "GET key", NIL);
}
