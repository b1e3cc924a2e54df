/* For the build path: clients that wait, and commands that are queued. */
#include "../../checker/check.h"
#include "../../checker/redis.h"

#include <poll.h>
#include <unistd.h>

#define OK "+OK\r\n"
#define QUEUED "+QUEUED\r\n"
#define NIL "$-1\r\n"
#define JOB(name) "*2\r\n$4\r\njobs\r\n$1\r\n" name "\r\n"

static void checkLists(void) {
    int client = startRedis(NULL, NULL);
    step("pushing two elements and popping them", "The first pushed is the first popped.");
    expectAnswer(client, "RPUSH jobs a", ":1\r\n");
    expectAnswer(client, "RPUSH jobs b", ":2\r\n");
    expectAnswer(client, "LPOP jobs", "$1\r\na\r\n");
    expectAnswer(client, "BLPOP jobs 1", JOB("b"));
    expectAnswer(client, "LPOP jobs", NIL);
}

/* Returns a client whose BLPOP the server has seen, since it has answered `other` and slept. */
static int newWaiter(int other, const char *commands) {
    int waiter = newClient();
    expectAnswer(waiter, "PING", "+PONG\r\n");
    tell(waiter, commands);
    expectAnswer(other, "PING", "+PONG\r\n");
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
    if (waitForSocket(waiter, POLLIN, 0.03))
        failExpecting(quoteText(commands), "nothing yet", quoteText(receiveAnswer(waiter)));
    return waiter;
}

static void checkWaits(void) {
    int client = startRedis(NULL, NULL);
    step("sending BLPOP on an empty list with a PING behind it, and PING from another client",
         "Send no reply, run no more of that client's requests, and go back to the loop.");
    newWaiter(client, "BLPOP jobs 0;PING");
}

static void checkLeaves(void) {
    int client = startRedis(NULL, NULL);
    step("hanging up in BLPOP", "End the wait when the connection is freed.");
    int waiter = newWaiter(client, "BLPOP jobs 0");
    if (infoField(client, "clients", "blocked_clients:") != 1) fail("INFO does not count it.");
    close(waiter);
    if (!WAIT_UNTIL(infoField(client, "clients", "blocked_clients:") == 0, settings.patience))
        fail("INFO still counts it among the blocked_clients.");
}

static void checkGivesUp(void) {
    int client = startRedis(NULL, NULL);
    step("waiting a second for a list that stays empty, with a PING behind the BLPOP",
         "Set a timer. When it goes off, reply, and run what is in the client's input.");
    double start = nowSeconds();
    tell(client, "BLPOP jobs 1;PING");
    waitForSocket(client, POLLIN, 1);
    expectReply(client, "BLPOP jobs 1;PING", "*-1\r\n+PONG\r\n");
    if (nowSeconds() - start < 0.98) fail("It gave up after %.2f s.", nowSeconds() - start);
}

static void checkServed(void) {
    int client = startRedis(NULL, NULL);
    step("pushing twice while two clients wait",
         "After a push, serve the key's line in order. RPUSH counts the element that it pushed.");
    int first = newWaiter(client, "BLPOP jobs 0"), second = newWaiter(client, "BLPOP jobs 0");
    expectAnswer(client, "RPUSH jobs a", ":1\r\n");
    expectReply(first, "BLPOP jobs 0", JOB("a"));
    expectAnswer(client, "RPUSH jobs b", ":1\r\n");
    expectReply(second, "BLPOP jobs 0", JOB("b"));
}

static void checkJustLeft(void) {
    int client = startRedis(NULL, NULL);
    step("pushing, and hanging up the waiter, so that the server meets both in one turn",
         "Peek at the waiter's socket with recv() and MSG_PEEK before giving it the element.");
    int waiter = newWaiter(client, "BLPOP jobs 0");
    freezeServer();
    tell(client, "RPUSH jobs a");
    sleepSeconds(0.005);
    close(waiter);
    thawServer();
    expectReply(client, "RPUSH jobs a", ":1\r\n");
    expectAnswer(client, "LPOP jobs", "$1\r\na\r\n");
}

static int beginTransaction(const char *doing, const char *cause) {
    int client = startRedis(NULL, NULL);
    step(doing, cause);
    expectAnswer(client, "MULTI", OK);
    expectAnswer(client, "SET key 1", QUEUED);
    return client;
}

static void checkMulti(void) {
    beginTransaction("queueing a SET, and reading its key from another client",
                     "After MULTI, keep a copy of each command, and do not run it.");
    expectAnswer(newClient(), "GET key", NIL);
}

static void checkExec(void) {
    int client = beginTransaction("running a transaction of three commands",
                                  "Reply with an array of their replies. BLPOP must not wait.");
    expectAnswer(client, "INCR key", QUEUED);
    expectAnswer(client, "BLPOP jobs 0", QUEUED);
    expectAnswer(client, "EXEC", "*3\r\n" OK ":2\r\n*-1\r\n");
    expectAnswer(client, "GET key", "$1\r\n2\r\n");
}

static void checkDiscard(void) {
    int client = beginTransaction("discarding one transaction, and spoiling another",
                                  "Neither may run any command, and both end the queueing.");
    expectAnswer(client, "DISCARD", OK);
    expectAnswer(client, "MULTI", OK);
    expectAnswer(client, "SET key 2", QUEUED);
    expectAnswerStarting(client, "DANCE", "-ERR");
    expectAnswerStarting(client, "EXEC", "-EXECABORT");
    expectAnswer(client, "GET key", NIL);
}

static const Check checks[] = {
    {"redis-lists", checkLists, ON_REQUEST, 6, "a list is pushed and popped"},
    {"redis-waits", checkWaits, ON_REQUEST, 6, "BLPOP waits, and holds up nobody else"},
    {"redis-waiter-leaves", checkLeaves, ON_REQUEST, 6, "a waiter that hangs up is forgotten"},
    {"redis-gives-up", checkGivesUp, ON_REQUEST, 6, "a wait ends at its timeout"},
    {"redis-blpop", checkServed, ON_REQUEST, 6, "a push wakes whoever has waited longest"},
    {"redis-just-left", checkJustLeft, ON_REQUEST, 6, "a waiter that has just left takes no job"},
    {"redis-multi", checkMulti, ON_REQUEST, 6, "MULTI queues commands"},
    {"redis-exec", checkExec, ON_REQUEST, 6, "EXEC runs the queued commands"},
    {"redis-discard", checkDiscard, ON_REQUEST, 6, "DISCARD, or a mistake, empties the queue"},
};
ADD_CHECKS(104, checks)
