/* A key is gone at its deadline, whether or not anyone asks for it. */
#include "../redis.h"

/* Several times, because a sweep may come by at the right moment once. */
CHECK("redis-expired", PROMISE, 6, "a key cannot be read after its deadline") {
    int client = startRedis("");
    needDeadlines(client);
    step("reading a key just after its deadline",
         "Keys may be expiring only in a periodic sweep. Compare the deadline with the clock on "
         "every look-up too.");
    for (int i = 0; i < 10; i++) {
        expect(client, "SET key value PX 10", OK);
        sleepSeconds(0.02);
        expect(client, "GET key", NIL);
    }
}

CHECK("redis-swept", PROMISE, 6, "an expired key goes though nobody asks for it") {
    int client = startRedis("");
    needCommand(client, "DBSIZE");
    needDeadlines(client);
    step("waiting for DBSIZE to fall to 0, without asking for the key that has expired",
         "Keys expire only when they are looked up, so those that nobody asks for fill the memory. "
         "Look for them from a timer too.");
    expect(client, "SET key value PX 50", OK);
    WAIT_UNTIL(strcmp(ask(client, "DBSIZE"), ":0\r\n") == 0, 1 + settings.patience);
    expect(client, "DBSIZE", ":0\r\n");
}
