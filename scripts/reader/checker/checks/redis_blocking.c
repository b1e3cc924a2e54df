/* A client that waits in BLPOP gets its job, and harms nobody else. */
#include "../check.h"
#include "../redis.h"

#include <poll.h>
#include <unistd.h>

#define JOB "*2\r\n$4\r\njobs\r\n$3\r\njob\r\n"

static int boss, worker;

static void startWorker(void) {
    boss = startRedis(NULL, NULL);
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
    WAIT_UNTIL(serverIsAsleep(), settings.patience);
}

static void pushTo(const char *commands) {
    tell(worker, commands);
    settle();
    ask(boss, "RPUSH jobs job");
}

static void checkWaitTimer(void) {
    startWorker();
    step("waiting for ever, after a push ended a wait of one second",
         "The first wait's timer may still be running. Delete it when a push ends the wait.");
    double start = nowSeconds();
    pushTo("BLPOP jobs 1");
    if (nowSeconds() - start > 0.9) skip("The machine is too busy to push within a second.");
    expectReply(worker, "BLPOP jobs 1", JOB);
    tell(worker, "BLPOP jobs 0");
    if (waitForSocket(worker, POLLIN, 1.2))
        failExpecting(quoteText("BLPOP jobs 0"), "nothing yet", quoteText(receiveAnswer(worker)));
    ask(boss, "RPUSH jobs job");
    expectReply(worker, "BLPOP jobs 0", JOB);
}

static void checkDeadWaiter(void) {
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
    expectAnswer(boss, "LPOP jobs", "$3\r\njob\r\n");
}

static void checkResumed(void) {
    startWorker();
    step("sending a request behind a BLPOP, and then ending the wait with a push",
         "If only the PONG is missing: that request was read long ago, so no event comes for it. "
         "Run what is in the input buffer when a client wakes.");
    pushTo("BLPOP jobs 0;PING");
    expectReply(worker, "BLPOP jobs 0;PING", JOB "+PONG\r\n");
}

static void checkTransaction(void) {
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
    expectAnswer(boss, "EXEC", "*2\r\n:1\r\n$3\r\njob\r\n");
}

static const Check checks[] = {
    {"redis-wait-timer", checkWaitTimer, PROMISE, 6, "a wait that a push ends leaves no timer"},
    {"redis-dead-waiter", checkDeadWaiter, PROMISE, 6, "a waiter that has left takes no job"},
    {"redis-resumed", checkResumed, PROMISE, 6, "a request behind a BLPOP runs when that ends"},
    {"redis-transaction", checkTransaction, PROMISE, 6, "no waiter is served inside a transaction"},
};
ADD_CHECKS(80, checks)
