/* What a client was told survives kill -9. */
#include "../redis.h"

CHECK("redis-log", PROMISE, 6, "an acknowledged write survives kill -9") {
    startLogging("");
    step("reading a key that was set just before kill -9 and a restart",
         "Either the write was still in the process, as after fwrite() with no fflush(), or the "
         "log is not replayed at start-up.");
    killServer();
    expect(restartLogging(""), "GET first", KEPT);
}

/* The limit makes one write to the log fail, which shows whether its reply had left already. */
CHECK("redis-log-first", PROMISE, 6, "a write is logged before it is acknowledged") {
    enum { LIMIT = 4096, VALUE = 500 };
    serverLimits.maxFileSize = LIMIT;
    int client = startLogging("--appendfsync always"), told = 0;
    serverLimits.maxFileSize = 0;
    step("reading the last write that was acknowledged before the log could grow no more",
         "The reply left before the log was written, or the write's failure was ignored. If "
         "redis-log fails too, start there.");
    for (; told <= LIMIT / VALUE; told++) {
        sendText(client, asResp(formatText("SET key%d %0*d", told + 1, VALUE, 0)));
        if (*receiveAnswer(client) != '+') break;
    }
    killServer();
    if (told == 0) skip("The server cannot log %d bytes under `ulimit -f`.", VALUE);
    client = restartOnTornLog();
    expect(client, formatText("GET key%d", told), formatText("$%d\r\n%0*d\r\n", VALUE, VALUE, 0));
}

CHECK("redis-log-torn", PROMISE, 6, "a torn command does not spoil later ones") {
    int client = startLogging("");
    step("cutting the log's last command short, restarting, writing, and restarting again",
         "The torn command may have stayed in the file, with the next one appended to it. Cut it "
         "off at start-up, and write at the new end, as O_APPEND does. If redis-log fails too, "
         "start there.");
    expect(client, "SET torn sacrificed", OK);
    killServer();
    tearLog();
    expect(restartOnTornLog(), "SET later kept", OK);
    killServer();
    client = restartLogging("");
    expect(client, "GET first", KEPT);
    expect(client, "GET later", KEPT);
}

CHECK("redis-log-deadline", PROMISE, 6, "a restart revives no expired key") {
    int client = startLogging("");
    needDeadlines(client);
    needCommand(client, "SET brief value EX 1");
    step("reading a key, set with EX 1, whose deadline passed while the server was down",
         "The log may hold EX 1 as it was sent, which starts again at each replay. Log the date.");
    killServer();
    sleepSeconds(1.05);
    expect(restartLogging(""), "GET brief", NIL);
}
