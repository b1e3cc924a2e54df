/* For the build path: what Redis does by itself as the loop turns. */
#include "../redis.h"

enum { BATCH = 200 };

static void setKeys(int client, int first, int count, const char *options) {
    for (int key = first; key < first + count; key += BATCH) {
        say(client, repeat(formatText("SET key%d-%%d value %s\n", key, options), BATCH));
        expectReplyTo(client, "a pipeline of SETs", repeat(OK, BATCH));
    }
}

CHECK("redis-sweeps-on", ON_REQUEST, 6, "one tick of the cron takes many samples") {
    enum { KEYS = 1000, SAMPLE = 20 };
    int client = startRedis("--hz 1");
    step("waiting for 1,000 keys to expire unasked, with --hz 1",
         "One sample is taken in each tick. Take another while many keys had expired.");
    double start = nowSeconds();
    setKeys(client, 0, KEYS, "PX 1");
    long long left;
    if (!WAIT_UNTIL(KEYS - (left = askNumber(client, "DBSIZE")) >
                        SAMPLE * (nowSeconds() - start + 2),
                    2 + settings.patience))
        fail("After %.0f s, %lld are left.", nowSeconds() - start, left);
}

/* Every key has expired, so a server that begins to delete them must not sleep until it is done.
 * It can be found asleep before it begins, and a tick can come between our look and our question.
 */
CHECK("redis-backlog", ON_REQUEST, 6, "a backlog does not wait for the cron") {
    int client = startRedis("--hz 1"), stops = 0;
    step("letting 100,000 keys expire, with --hz 1, and counting them whenever the server sleeps",
         "Carry on in beforesleep, and do not sleep while there is a backlog.");
    setKeys(client, 0, 100000, "PX 500");
    sleepSeconds(0.5);
    double changedAt = nowSeconds();
    for (long long left = -1, before = -1; left != 0; before = left) {
        sleepSeconds(0.1);
        awaitSleep();
        bool wasAsleep = serverIsAsleep();
        left = askNumber(client, "DBSIZE");
        if (left != before) changedAt = nowSeconds();
        stops += wasAsleep && left != before && left > 0;
        if (stops > 3 || nowSeconds() - changedAt > 1 + settings.patience)
            fail("It sleeps with %lld expired keys left.", left);
    }
    step("watching the server afterwards", "Let the loop sleep again when the backlog has ended.");
    expectIdle();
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
