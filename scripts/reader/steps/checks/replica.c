/* For the build path: the server as a replica, with the checker for its master. */
#include "peers.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

static void checkConnects(void) {
    int client = startSaving(SAVING);
    step("sending REPLICAOF, and saying nothing as the master",
         "Connect without blocking, send PING once that is done, and go back to the loop.");
    acceptReplica(becomeMasterOf(client));
    expectAnswer(client, "GET first", KEPT);
}

static void checkHandshake(void) {
    int client = startSaving(SAVING);
    step("answering the handshake, each line in two pieces",
         "Remember what was last asked. When a whole line has come, ask the next thing.");
    Peer master = acceptReplica(becomeMasterOf(client));
    answerHandshake(&master);
    expectAnswer(client, "PING", "+PONG\r\n");
}

static int startReplica(Peer *master, const char *doing, const char *cause) {
    int client = startSaving(SAVING);
    step("sending the server a snapshot that it wrote earlier, as its master",
         "Pass over blank lines. When all the bytes have come, they replace all the keys.");
    *master = lead(client);
    if (doing) step(doing, cause);
    return client;
}

static void checkSyncs(void) {
    startReplica(&(Peer){0}, NULL, NULL);
}

static void checkFollows(void) {
    Peer master;
    int client = startReplica(&master, "sending writes and a PING, as the master",
                              "Run the stream as you replay the log, and send no replies.");
    sendStream(&master, "SET second 1;PING;INCR second");
    awaitAnswer(client, "GET second", "$1\r\n2\r\n");
    while (waitForSocket(master.fd, POLLIN, 0.01)) {
        const char *got = receiveAnswer(master.fd);
        if (*got != '*') fail("The master got %s.", *got ? quoteText(got) : "hung up on");
    }
}

/* The master's own request may be counted or not. */
static void checkAcknowledges(void) {
    Peer master;
    startReplica(&master, "sending a write and REPLCONF GETACK *, as the master",
                 "Start from FULLRESYNC's offset, and add the bytes of each command.");
    sendStream(&master, "SET second 2");
    const char *without = asResp(formatText("REPLCONF ACK %lld", master.offset)), *got;
    sendStream(&master, "REPLCONF GETACK *");
    const char *with = asResp(formatText("REPLCONF ACK %lld", master.offset));
    if (!WAIT_UNTIL((got = receiveAnswer(master.fd), !strcmp(got, with) || !strcmp(got, without)),
                    settings.patience))
        failExpecting("\"REPLCONF GETACK *\"", quoteText(with), *got ? quoteText(got) : "nothing");
}

static void checkReadOnly(void) {
    int client = startReplica(&(Peer){0}, "writing to a replica, and after REPLICAOF NO ONE",
                              "Refuse a client's writes for as long as there is a master.");
    expectAnswerStarting(client, "SET first changed", "-READONLY");
    expectAnswerStarting(client, "BLPOP jobs 1", "-READONLY");
    expectAnswer(client, "REPLICAOF NO ONE", OK);
    expectAnswer(client, "GET first", KEPT);
    expectAnswer(client, "SET first changed", OK);
}

static void checkExpiry(void) {
    Peer master;
    int client = startReplica(&master, "lifting a deadline that has passed by the replica's clock",
                              "Hide an expired key from clients, but let the master delete it.");
    sendStream(&master, "SET first kept PX 1");
    awaitAnswer(client, "GET first", NIL);
    sleepSeconds(0.25); /* for the cron to come across it */
    sendStream(&master, "PERSIST first");
    awaitAnswer(client, "GET first", KEPT);
}

static void checkReconnects(void) {
    int listener = becomeMasterOf(startSaving(FLAGS("--dir", logFolder, "--repl-timeout", "1")));
    step("hanging up, as the master", "From the cron, connect again after a second.");
    close(acceptReplica(listener).fd);
    Peer master = acceptReplica(listener);
    step("saying nothing as the master, with --repl-timeout 1",
         "From the cron, drop a link that has been silent for that long.");
    waitForSocket(master.fd, POLLIN, 1);
    expectClosed(master.fd, "nothing");
}

static const Check checks[] = {
    {"redis-connects", checkConnects, ON_REQUEST, 6, "REPLICAOF connects, and holds up nobody"},
    {"redis-handshake", checkHandshake, ON_REQUEST, 6, "each answer brings the next request"},
    {"redis-syncs", checkSyncs, ON_REQUEST, 6, "the master's snapshot replaces the data"},
    {"redis-follows", checkFollows, ON_REQUEST, 6, "the master's writes are run"},
    {"redis-acknowledges", checkAcknowledges, ON_REQUEST, 6, "a replica says how far it has got"},
    {"redis-read-only", checkReadOnly, ON_REQUEST, 6, "a replica refuses a client's writes"},
    {"redis-replica-expiry", checkExpiry, ON_REQUEST, 6, "a replica leaves expiry to its master"},
    {"redis-reconnects", checkReconnects, ON_REQUEST, 6, "a broken or silent link is tried again"},
};
ADD_CHECKS(107, checks)
