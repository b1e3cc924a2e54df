/* For the build path: the server as a master, with the checker for a replica. */
#include "peers.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void checkCounted(void) {
    int client = startSaving(SAVING), replica = newClient();
    step("sending PSYNC, and hanging up", "Keep a list of replicas, and forget one that leaves.");
    tell(replica, "PSYNC ? -1");
    if (!WAIT_UNTIL(infoField(client, "replication", "connected_slaves:") == 1, settings.patience))
        fail("INFO does not count the replica.");
    close(replica);
    if (!WAIT_UNTIL(infoField(client, "replication", "connected_slaves:") == 0, settings.patience))
        fail("INFO still counts the replica.");
}

static void checkFullResync(void) {
    startSaving(SAVING);
    step("asking to be a replica", "Answer +FULLRESYNC, and when the child is done, $ and a size.");
    Peer replica = askForSync();
    if (expectSnapshotLength(&replica) == 0) fail("The snapshot's size is given as 0.");
}

static int restartOn(Snapshot snapshot) {
    crash();
    FILE *file = fopen(snapshotPath(), "w");
    if (!file || !fwrite(snapshot.bytes, snapshot.length, 1, file) || fclose(file))
        skip("Cannot save the snapshot.");
    return restartSaving();
}

static void checkPsync(void) {
    int client = startSaving(SAVING);
    addBulk(client);
    step("asking for a snapshot of 8 MB, and reading it only after another client's PING",
         "Send a piece in each turn in which the last has gone, and do not sleep in between.");
    Peer replica = askForSync();
    waitForSocket(replica.fd, POLLIN, settings.patience);
    expectAnswer(client, "PING", "+PONG\r\n");
    Snapshot got = expectSnapshot(&replica);
    step("looking at what follows the snapshot",
         "Unlike a bulk string, it has no \\r\\n after it.");
    char next = '*';
    receiveSome(replica.fd, &next, 1, 0.05);
    if (next != '*') fail("%s follows, which starts no command.", quoteBytes(&next, 1));
    step("starting a server on the snapshot that came", "The bytes sent are not the file's.");
    expectAnswer(restartOn(got), "GET first", KEPT);
}

/* Returns a replica that has had its snapshot and one write. */
static Peer newReplica(int client) {
    Peer replica = askForSync();
    expectSnapshot(&replica);
    expectAnswer(client, "PING", "+PONG\r\n");
    drainStream(&replica);
    expectAnswer(client, "SET second 2", OK);
    expectInStream(&replica, "SET second 2");
    return replica;
}

static void checkStream(void) {
    int client = startSaving(SAVING);
    step("writing and reading, with a replica that has its snapshot",
         "Send replicas what the log would get, whether or not there is a log.");
    Peer replica = newReplica(client);
    expectAnswer(client, "GET first", KEPT);
    expectAnswer(client, "SET third 3", OK);
    expectInStream(&replica, "SET third 3");
}

static void checkHeld(void) {
    int client = startSaving(SAVING);
    addBulk(client);
    step("writing while a snapshot of 8 MB is on its way",
         "Hold such writes back for that replica, and send them after the snapshot's last byte.");
    Peer replica = askForSync();
    expectAnswer(client, "SET meanwhile 1", OK);
    expectSnapshot(&replica);
    expectInStream(&replica, "SET meanwhile 1");
}

static void checkOnce(void) {
    int client = startSaving(SAVING), fd = newClient();
    expectAnswer(fd, "PING", "+PONG\r\n");
    step("sending PSYNC and an INCR in one turn, and then restarting on the replica's snapshot",
         "A write belongs in the snapshot or in the stream, never both. Hold only those made after "
         "the fork.");
    freezeServer();
    tell(fd, "PSYNC ? -1");
    sleepSeconds(0.005);
    tell(client, "INCR count");
    thawServer();
    expectReply(client, "INCR count", ":1\r\n");
    Peer replica = expectFullResync(fd);
    Snapshot got = expectSnapshot(&replica);
    expectAnswer(client, "SET last 1", OK);
    bool isInStream = strstr(nextWrite(&replica), "count") != NULL;
    expectAnswer(restartOn(got), "GET count", isInStream ? NIL : "$1\r\n1\r\n");
}

static bool isCounted(int client, Peer *replica) {
    drainStream(replica);
    acknowledge(replica, replica->offset);
    return strcmp(ask(client, "WAIT 1 20"), ":1\r\n") == 0;
}

static void checkAcks(void) {
    int client = startSaving(SAVING);
    Peer replica = newReplica(client);
    step("sending WAIT before and after the replica acknowledges a write",
         "Count only replicas whose last REPLCONF ACK has reached the stream's offset.");
    acknowledge(&replica, replica.offset - 1);
    expectAnswer(client, "WAIT 1 20", ":0\r\n");
    if (!WAIT_UNTIL(isCounted(client, &replica), settings.patience))
        fail("WAIT does not count a replica that has acknowledged all %lld bytes.", replica.offset);
}

static void checkWait(void) {
    int client = startSaving(SAVING);
    Peer replica = newReplica(client);
    step("sending WAIT with no time limit, and acknowledging only afterwards",
         "Block the client as for BLPOP, and wake it once enough replicas have acknowledged.");
    tell(client, "WAIT 1 0;PING");
    expectAnswer(newClient(), "PING", "+PONG\r\n");
    drainStream(&replica);
    if (waitForSocket(client, POLLIN, 0.03))
        failExpecting("\"WAIT 1 0\"", "nothing yet", quoteText(receiveAnswer(client)));
    acknowledge(&replica, replica.offset);
    expectReply(client, "WAIT 1 0;PING", ":1\r\n+PONG\r\n");
}

static void checkGetAck(void) {
    int client = startSaving(SAVING), waiters[] = {newClient(), newClient(), newClient()};
    for (int i = 0; i < 3; i++) expectAnswer(waiters[i], "SET mine 1", OK);
    Peer replica = newReplica(client);
    step("sending WAIT from three clients, so that the server meets all in one turn",
         "Have WAIT only note that it wants acknowledgements, and ask in beforesleep.");
    drainStream(&replica);
    replica.requestsForAck = 0;
    freezeServer();
    for (int i = 0; i < 3; i++) tell(waiters[i], "WAIT 1 0");
    thawServer();
    WAIT_UNTIL((drainStream(&replica), replica.requestsForAck > 0), settings.patience);
    if (replica.requestsForAck != 1)
        fail("The replica got REPLCONF GETACK %d times, and not once.", replica.requestsForAck);
}

static void checkPings(void) {
    startSaving(FLAGS("--dir", logFolder, "--repl-timeout", "1"));
    step("waiting as the replica of a quiet master", "Put a PING in the stream from the cron.");
    Peer replica = askForSync();
    expectSnapshot(&replica);
    for (int pings = 0; pings < 2; pings++) {
        const char *got = receiveAnswer(replica.fd);
        if (strstr(got, "GETACK")) got = receiveAnswer(replica.fd);
        if (strcmp(got, asResp("PING")) != 0)
            fail("After %d PINGs came %s.", pings, *got ? quoteText(got) : "nothing");
    }
}

static const Check checks[] = {
    {"redis-replicas", checkCounted, ON_REQUEST, 6, "PSYNC makes a client a replica"},
    {"redis-full-resync", checkFullResync, ON_REQUEST, 6, "a snapshot is made for a replica"},
    {"redis-psync", checkPsync, ON_REQUEST, 6, "a snapshot is sent, and holds up nobody"},
    {"redis-stream", checkStream, ON_REQUEST, 6, "a replica gets each write"},
    {"redis-held-writes", checkHeld, ON_REQUEST, 6, "writes made during the transfer follow it"},
    {"redis-once", checkOnce, ON_REQUEST, 6, "no write reaches a replica twice"},
    {"redis-acks", checkAcks, ON_REQUEST, 6, "WAIT counts only replicas that have caught up"},
    {"redis-wait", checkWait, ON_REQUEST, 6, "WAIT waits for an acknowledgement"},
    {"redis-getack", checkGetAck, ON_REQUEST, 6, "all who wait in a turn share one GETACK"},
    {"redis-pings", checkPings, ON_REQUEST, 6, "a quiet master shows that it is alive"},
};
ADD_CHECKS(106, checks)
