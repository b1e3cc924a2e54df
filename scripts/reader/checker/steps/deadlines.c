/* For the build path: what each command, and a restart, does to a key's deadline. */
#include "../redis.h"

#define SIX "$1\r\n6\r\n"

CHECK("redis-deadlines", ON_REQUEST, 6, "SET clears a deadline, and INCR keeps it") {
    int client = startLogging("--hz 1");
    needDeadlines(client);
    step("giving keys deadlines, and changing the keys before those pass", "");
    tell(client, "SET long 6 EX 100;SET cleared 5 PX 100;SET cleared 6;SET deleted 5 PX 100;"
                 "SET counted 5 PX 100;SET kept 5 PX 100");
    expectReply(client, OK OK OK OK OK OK);
    bool wasInTime = askNumber(client, "INCR kept") == 6;
    sleepSeconds(0.15);
    step("using keys whose deadline has passed", "Compare the deadline in every look-up.");
    expect(client, "DEL deleted", ":0\r\n");
    expect(client, "INCR counted", ":1\r\n");
    for (int restarts = 0; restarts < 2; restarts++) {
        step(restarts ? "reading those keys after a restart" : "reading keys with deadlines",
             "EX counts seconds, PX milliseconds, and PXAT milliseconds since 1970.");
        if (restarts) killServer();
        if (restarts) client = restartLogging("--hz 1");
        expect(client, "GET long", SIX);
        blame("A SET with no EX or PX removes the key's old deadline.");
        expect(client, "GET cleared", SIX);
        blame("INCR keeps the key's deadline.");
        if (wasInTime) expect(client, "GET kept", NIL);
        blame("When a key expires, add a DEL to the log. Both must forget its deadline too.");
        expect(client, "GET counted", "$1\r\n1\r\n");
    }
}

CHECK("redis-log-persist", ON_REQUEST, 6, "nothing expires during replay") {
    int client = startLogging("");
    step("giving a key a deadline and lifting it", "PERSIST answers :1 if the key had a deadline.");
    tell(client, "SET key 6 PX 500;PERSIST key;PERSIST key;PERSIST nothing");
    expectReply(client, OK ":1\r\n:0\r\n:0\r\n");
    step("reading that key after a restart, when the lifted deadline has passed",
         "The PERSIST was not logged, or the key expired in the replay before it was reached.");
    killServer();
    sleepSeconds(0.55);
    expect(restartLogging(""), "GET key", SIX);
}

CHECK("redis-log-swept", ON_REQUEST, 6, "the cron deletes only expired keys, and logs it") {
    int client = startLogging("--hz 100");
    step("waiting for one of three keys to expire unasked",
         "From the cron, delete the keys that are past their deadline, and no others.");
    tell(client, "SET long 6 EX 100;SET brief 5 PX 1");
    expectReply(client, OK OK);
    WAIT_UNTIL(askNumber(client, "DBSIZE") < 3, settings.patience);
    expect(client, "DBSIZE", ":2\r\n");
    step("counting in the key that expired, and reading it after a restart",
         "Add a DEL to the log for each key that the cron deletes, as a look-up does.");
    expect(client, "INCR brief", ":1\r\n");
    killServer();
    expect(restartLogging(""), "GET brief", "$1\r\n1\r\n");
}
