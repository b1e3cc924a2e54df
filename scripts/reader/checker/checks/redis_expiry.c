/* A key is gone at its deadline, whether or not anyone asks for it. */
#include "../check.h"
#include "../redis.h"

#include <string.h>

/* Several times, because a sweep may come by at the right moment once. */
static void checkExpired(void) {
    int client = startRedis(NULL, NULL);
    needDeadlines(client);
    step("reading a key just after its deadline",
         "Keys may be expiring only in a periodic sweep. Compare the deadline with the clock on "
         "every look-up too.");
    for (int i = 0; i < 10; i++) {
        expectAnswer(client, "SET key value PX 10", "+OK\r\n");
        sleepSeconds(0.02);
        expectAnswer(client, "GET key", "$-1\r\n");
    }
}

static void checkSwept(void) {
    int client = startRedis(NULL, NULL);
    needCommand(client, "DBSIZE");
    needDeadlines(client);
    step("waiting for DBSIZE to fall to 0, without asking for the key that has expired",
         "Keys expire only when they are looked up, so those that nobody asks for fill the memory. "
         "Look for them from a timer too.");
    expectAnswer(client, "SET key value PX 50", "+OK\r\n");
    WAIT_UNTIL(strcmp(ask(client, "DBSIZE"), ":0\r\n") == 0, 1 + settings.patience);
    expectAnswer(client, "DBSIZE", ":0\r\n");
}

static const Check checks[] = {
    {"redis-expired", checkExpired, PROMISE, 6, "a key cannot be read after its deadline"},
    {"redis-swept", checkSwept, PROMISE, 6, "an expired key goes though nobody asks for it"},
};
ADD_CHECKS(82, checks)
