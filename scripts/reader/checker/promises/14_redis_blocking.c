/* A client that waits in BLPOP gets its job, and harms nobody else. */
#include "../redis.h"

#define JOB "*2\r\n$4\r\njobs\r\n$3\r\njob\r\n"

static int boss, worker;

static void startWorker(void) {
    boss = startRedis("");
    worker = newClient();
    needCommand(boss, "PING");
    needCommand(worker, "RPUSH probe value");
    needCommand(worker, "BLPOP probe 1");
}

/* Nothing answers a BLPOP that waits, or a hang-up. But a server that has since answered another
 * client, and then gone to sleep, has seen them. */
static void settle(void) {
    ask(boss, "PING");
    sleepSeconds(0.02);
    awaitSleep();
}

static void pushTo(const char *commands) {
    tell(worker, commands);
    settle();
    ask(boss, "RPUSH jobs job");
}

CHECK("redis-wait-timer", PROMISE, 6, "a wait that a push ends leaves no timer") {
    startWorker();
    step("waiting for ever, after a push ended a wait of one second",
         "The first wait's timer may still be running. Delete it when a push ends the wait.");
    double start = nowSeconds();
    pushTo("BLPOP jobs 1");
    if (nowSeconds() - start > 0.9) skip("The machine is too busy to push within a second.");
    expectReplyTo(worker, "BLPOP jobs 1", JOB);
    tell(worker, "BLPOP jobs 0");
    expectNothingYet(worker, 1.2);
    ask(boss, "RPUSH jobs job");
    expectReplyTo(worker, "BLPOP jobs 0", JOB);
}

CHECK("redis-dead-waiter", PROMISE, 6, "a waiter that has left takes no job") {
    startWorker();
    needCommand(boss, "LPOP probe");
    step("pushing a job and popping it, after a client hung up in BLPOP",
         "The client that left may have stayed in line and swallowed the job. Keep watching a "
         "blocked client's socket, and take it out of line when it leaves.");
    tell(worker, "BLPOP jobs 0");
    settle();
    close(worker);
    settle();
    ask(boss, "RPUSH jobs job");
    expect(boss, "LPOP jobs", "$3\r\njob\r\n");
}

CHECK("redis-resumed", PROMISE, 6, "a request behind a BLPOP runs when that ends") {
    startWorker();
    step("sending a request behind a BLPOP, and then ending the wait with a push",
         "If only the PONG is missing: that request was read long ago, so no event comes for it. "
         "Run what is in the input buffer when a client wakes.");
    pushTo("BLPOP jobs 0;PING");
    expectReplyTo(worker, "BLPOP jobs 0;PING", JOB PONG);
}

CHECK("redis-transaction", PROMISE, 6, "no waiter is served inside a transaction") {
    startWorker();
    needCommand(boss, "LPOP probe");
    needCommand(boss, "MULTI");
    needCommand(boss, "PING");
    needCommand(boss, "EXEC");
    step("pushing a job and popping it in one transaction, while another client waits for it",
         "The waiter seems to be served inside the push. Serve waiters after the whole command, "
         "which here is EXEC.");
    tell(worker, "BLPOP jobs 0");
    settle();
    ask(boss, "MULTI");
    ask(boss, "RPUSH jobs job");
    ask(boss, "LPOP jobs");
    expect(boss, "EXEC", "*2\r\n:1\r\n$3\r\njob\r\n");
}
