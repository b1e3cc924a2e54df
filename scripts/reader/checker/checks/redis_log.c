/* What a client was told survives kill -9. */
#include "../check.h"
#include "../logging.h"
#include "../redis.h"

#include <sys/resource.h>

static void checkLog(void) {
    startLogging(LOGGING, NULL);
    step("reading a key that was set just before kill -9 and a restart",
         "Either the write was still in the process, as after fwrite() with no fflush(), or the "
         "log is not replayed at start-up.");
    crash();
    expectAnswer(restart(), "GET first", "$4\r\nkept\r\n");
}

/* The limit makes one write to the log fail, which shows whether its reply had left already. */
static void checkLogFirst(void) {
    enum { LIMIT = 4096, VALUE = 500 };
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* SIGXFSZ would leave a core file */
    int client = startLogging(SYNCING, &(ProcessOptions){.maxFileSize = LIMIT}), told = 0;
    step("reading the last write that was acknowledged before the log could grow no more",
         "The reply left before the log was written, or the write's failure was ignored. If "
         "redis-log fails too, start there.");
    for (; told <= LIMIT / VALUE; told++) {
        sendText(client, asResp(formatText("SET key%d %0*d", told + 1, VALUE, 0)));
        if (*receiveAnswer(client) != '+') break;
    }
    crash();
    if (told == 0) skip("The server cannot log %d bytes under `ulimit -f`.", VALUE);
    client = restartOnTornLog();
    expectAnswer(client, formatText("GET key%d", told),
                 formatText("$%d\r\n%0*d\r\n", VALUE, VALUE, 0));
}

static void checkTornLog(void) {
    int client = startLogging(LOGGING, NULL);
    step("cutting the log's last command short, restarting, writing, and restarting again",
         "The torn command may have stayed in the file, with the next one appended to it. Cut it "
         "off at start-up. If redis-log fails too, start there.");
    expectAnswer(client, "SET torn sacrificed", "+OK\r\n");
    crash();
    tearLog();
    expectAnswer(restartOnTornLog(), "SET later kept", "+OK\r\n");
    crash();
    client = restart();
    expectAnswer(client, "GET first", "$4\r\nkept\r\n");
    expectAnswer(client, "GET later", "$4\r\nkept\r\n");
}

static void checkLoggedDeadline(void) {
    int client = startLogging(LOGGING, NULL);
    needDeadlines(client);
    needCommand(client, "SET brief value EX 1");
    step("reading a key, set with EX 1, whose deadline passed while the server was down",
         "The log may hold EX 1 as it was sent, which starts again at each replay. Log the date.");
    crash();
    sleepSeconds(1.05);
    expectAnswer(restart(), "GET brief", "$-1\r\n");
}

static const Check checks[] = {
    {"redis-log", checkLog, PROMISE, 6, "an acknowledged write survives kill -9"},
    {"redis-log-first", checkLogFirst, PROMISE, 6, "a write is logged before it is acknowledged"},
    {"redis-log-torn", checkTornLog, PROMISE, 6, "a torn command does not spoil later ones"},
    {"redis-log-deadline", checkLoggedDeadline, PROMISE, 6, "a restart revives no expired key"},
};
ADD_CHECKS(81, checks)
