/* For the build path: what the book's Redis does by itself as the loop turns. */
#include "../redis.h"

enum { BATCH = 200 };

static void setKeys(int client, int first, int count, const char *options) {
    char text[BATCH * 40];
    for (int done = 0; done < count; done += BATCH) {
        size_t length = 0;
        for (int i = 0; i < BATCH; i++)
            length += snprintf(text + length, sizeof text - length, "SET key%d value %s\n",
                               first + done + i, options);
        say(client, text);
        if (receiveExactly(client, text, BATCH * 5, settings.patience) < BATCH * 5 || *text != '+')
            fail("A pipeline of %d SETs was not answered with as many +OK.", BATCH);
    }
}

/* Asking would wake the loop, and so help it along. It is left alone for a second at a time. */
static void expectSwept(int count, const char *cause) {
    int client = startRedis("--hz 1");
    step(formatText("waiting for %d keys to expire unasked, with --hz 1", count), cause);
    setKeys(client, 0, count, "PX 500");
    double deadline = nowSeconds() + 2 + settings.patience;
    while (strcmp(ask(client, "DBSIZE"), ":0\r\n") != 0 && nowSeconds() < deadline) sleepSeconds(1);
    expect(client, "DBSIZE", ":0\r\n");
}

CHECK("redis-sweeps-on", ON_REQUEST, 6, "a thousand keys expire in one cron") {
    expectSwept(1000, "One sample is drawn in each cron. Draw again while many had expired.");
}

CHECK("redis-backlog", ON_REQUEST, 6, "a backlog does not wait for the cron") {
    expectSwept(200000, "Carry on in beforesleep, and do not sleep while there is a backlog.");
}

static bool isRehashing(int client) {
    return numberAfter(ask(client, "INFO keyspace"), "rehashing=");
}

/* A resize that the cron finishes before we can see it is as good as one that we see finish. */
CHECK("redis-rehash", ON_REQUEST, 6, "a resize ends although writes have stopped") {
    int client = startRedis("");
    step("adding keys until the table is resizing, and then waiting for that to end",
         "Call rehashKeyspace from the cron.");
    int count = 0;
    do {
        setKeys(client, count, BATCH, "");
        count += BATCH;
    } while (count < 20000 && !isRehashing(client));
    if (!WAIT_UNTIL(!isRehashing(client), settings.patience))
        fail("With %d keys, INFO still says rehashing=1.", count);
}

CHECK("redis-cycles", ON_REQUEST, 6, "each turn is counted") {
    int client = startRedis("");
    step("counting turns in INFO", "Call noteWakingUp from an aftersleep hook.");
    long long before = infoField(client, "eventloop_cycles");
    if (infoField(client, "eventloop_cycles") == before)
        fail("eventloop_cycles stays at %lld.", before);
}
