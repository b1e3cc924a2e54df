/* BLPOP. */
#include "../redis.h"

#define POPPED(key, element) "*2\r\n$1\r\n" key "\r\n$1\r\n" element "\r\n"

TEST(firstComeFirstServed, "waiters are served in the order they blocked, not by descriptor") {
    int pusher = startRedis(""), third = newClient(), first = newClient();
    int second = newClient();
    block(first, "BLPOP k 0", pusher);
    block(second, "BLPOP other k 100", pusher);
    block(third, "BLPOP k 0", pusher);
    expect(pusher, "RPUSH k a b", ":2\r\n");
    expectReply(first, POPPED("k", "a"));
    expectReply(second, POPPED("k", "b"));
    block(first, "BLPOP k 0", pusher);
    expectNothingYet(third, 0);
    expect(pusher, "RPUSH k c d e", ":3\r\n");
    expectReply(third, POPPED("k", "c"));
    expectReply(first, POPPED("k", "d"));
    expect(pusher, "LLEN k", ":1\r\n");
}

TEST(servedOnce, "a waiter that is served must leave every line that it stands in") {
    int pusher = startRedis(""), waiter = newClient();
    block(waiter, "BLPOP a b b 0", pusher);
    expect(pusher, "RPUSH b x y", ":2\r\n");
    expect(pusher, "RPUSH a z", ":1\r\n");
    expectReply(waiter, POPPED("b", "x"));
    expect(waiter, "EXISTS a b", ":2\r\n");
}

TEST(afterTransaction, "waiters see only what a whole transaction leaves behind") {
    int pusher = startRedis(""), waiter = newClient();
    block(waiter, "BLPOP k 0", pusher);
    say(pusher, "MULTI\r\nRPUSH k a\r\nSET k string\r\nEXEC\r\n");
    expectReply(pusher, OK QUEUED QUEUED "*2\r\n:1\r\n" OK);
    expect(pusher, "FLUSHALL", OK);
    expectNothingYet(waiter, 0);
    say(pusher, "MULTI\r\nLPUSH k b\r\nLPUSH k c\r\nEXEC\r\n");
    expectReply(waiter, POPPED("k", "c"));
}

TEST(timeout, "the timeout is a time event, and must not wait for the cron") {
    int waiter = startRedis("--hz 1");
    double start = nowSeconds();
    say(waiter, repeat("BLPOP k 0.005\r\n", 30));
    expectReply(waiter, repeat("*-1\r\n", 30));
    expectTrue(nowSeconds() - start >= 30 * 0.005);
    expect(waiter, "RPUSH k a", ":1\r\n");
    expect(waiter, "LLEN k", ":1\r\n");
}

TEST(timerCancelled, "serving a waiter must delete its timer, or that ends its next wait") {
    int pusher = startRedis(""), waiter = newClient();
    say(waiter, "BLPOP k 0.1\r\nBLPOP never 0\r\n");
    awaitMention(pusher, "INFO clients", "blocked_clients:1\r\n");
    expect(pusher, "RPUSH k a", ":1\r\n");
    readReply(waiter); /* the element, unless the machine is so busy that the timeout came first */
    expect(pusher, "BLPOP never 0.15", "*-1\r\n");
    expectNothingYet(waiter, 0);
}

TEST(distantTimeout, "a huge timeout overflows, and so ends at once") {
    int pusher = startRedis(""), waiter = newClient();
    block(waiter, "BLPOP k 9000000000000000", pusher);
    expect(pusher, "RPUSH k a", ":1\r\n");
    expectReply(waiter, POPPED("k", "a"));
}

TEST(chain, "a client unblocked in beforeSleep must not wait for the next event") {
    int pusher = startRedis("--hz 1"), last = -1;
    for (int i = 0; i < 30; i++)
        block(last = newClient(), formatText("BLPOP %d 0\r\nRPUSH %d x", i, i + 1), pusher);
    expect(pusher, "RPUSH 0 x", ":1\r\n");
    expectReply(last, "*2\r\n$2\r\n29\r\n$1\r\nx\r\n:1\r\n");
}

/* A leak checker misses this one, because the table of lines still points to each. */
TEST(servedLineIsFreed, "a key's waiting line must be freed when its last waiter is served") {
    enum { KEYS = 100, KEY_SIZE = 60000 };
    int pusher = startRedis(""), waiter = newClient();
    long before = needFigure(residentBytes(server.pid), "memory");
    if (serverIsSanitized()) skip("A sanitizer holds on to freed memory.");
    const char *stem = repeat("k", KEY_SIZE);
    for (int i = 0; i < KEYS; i++) {
        block(waiter, join("BLPOP ", stem, formatText("%d 0", i)), pusher);
        expect(pusher, join("RPUSH ", stem, formatText("%d a", i)), ":1\r\n");
        readReply(waiter);
    }
    long grownBytes = residentBytes(server.pid) - before;
    expectBetween(grownBytes, -before, KEYS * KEY_SIZE / 2);
}

TEST(halfClosedWaiter, "it is owed the replies from before its BLPOP, and then is closed") {
    int waiter = startRedis("");
    say(waiter, "PING\r\nBLPOP k 0\r\nSET after 1\r\n");
    shutdown(waiter, SHUT_WR);
    expectReply(waiter, PONG);
    expectClosed(waiter);
    expect(newClient(), "DBSIZE", ":0\r\n");
}

TEST(servedInLastTurn, "the loop stops before beforeSleep, but a popped element is still owed") {
    int pusher = startRedis(""), waiter = newClient();
    block(waiter, "BLPOP k 0", pusher);
    say(pusher, "RPUSH k a\r\nSHUTDOWN\r\n");
    expectReply(pusher, ":1\r\n");
    expectReply(waiter, POPPED("k", "a"));
    expectExit(0);
}
