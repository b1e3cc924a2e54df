/* For the build path: the server as a master, with the checker for a replica. */
#include "../peers.h"

CHECK("redis-replicas", ON_REQUEST, 6, "PSYNC makes a client a replica") {
    int client = startSaving(""), replica = newClient();
    step("sending PSYNC, and hanging up", "Keep a list of replicas, and forget one that leaves.");
    tell(replica, "PSYNC ? -1");
    if (!WAIT_UNTIL(infoField(client, "connected_slaves") == 1, settings.patience))
        fail("INFO does not count the replica.");
    close(replica);
    if (!WAIT_UNTIL(infoField(client, "connected_slaves") == 0, settings.patience))
        fail("INFO still counts the replica.");
}

CHECK("redis-full-resync", ON_REQUEST, 6, "a snapshot is made for a replica") {
    startSaving("");
    step("asking to be a replica", "Answer +FULLRESYNC, and when the child is done, $ and a size.");
    Peer replica = askForSync();
    if (expectSnapshotLength(&replica) == 0) fail("The snapshot's size is given as 0.");
}

static int restartOn(Snapshot snapshot) {
    killServer();
    FILE *file = fopen(snapshotPath(), "w");
    if (!file || !fwrite(snapshot.bytes, snapshot.length, 1, file) || fclose(file))
        skip("Cannot save the snapshot.");
    return restartSaving();
}

CHECK("redis-psync", ON_REQUEST, 6, "a snapshot is sent, and holds up nobody") {
    int client = startSaving("");
    addBulk(client);
    step("asking for a snapshot of 8 MB, and reading it only after another client's PING",
         "Send a piece in each turn in which the last has gone, and do not sleep in between.");
    Peer replica = askForSync();
    waitForSocket(replica.fd, POLLIN, settings.patience);
    expect(client, "PING", PONG);
    Snapshot got = expectSnapshot(&replica);
    step("looking at what follows the snapshot",
         "Unlike a bulk string, it has no \\r\\n after it.");
    char next = '*';
    receiveSome(replica.fd, &next, 1, 0.05);
    if (next != '*') fail("%s follows, which starts no command.", quoteBytes(&next, 1));
    step("starting a server on the snapshot that came", "The bytes sent are not the file's.");
    expect(restartOn(got), "GET first", KEPT);
}

/* Returns a replica that has had its snapshot and one write. */
static Peer newReplica(int client) {
    Peer replica = askForSync();
    expectSnapshot(&replica);
    expect(client, "PING", PONG);
    drainStream(&replica);
    expect(client, "SET second 2", OK);
    expectInStream(&replica, "SET second 2");
    return replica;
}

CHECK("redis-stream", ON_REQUEST, 6, "a replica gets each write") {
    int client = startSaving("");
    step("writing and reading, with a replica that has its snapshot",
         "Send replicas what the log would get, whether or not there is a log.");
    Peer replica = newReplica(client);
    expect(client, "GET first", KEPT);
    expect(client, "SET third 3", OK);
    expectInStream(&replica, "SET third 3");
}

CHECK("redis-held-writes", ON_REQUEST, 6, "writes made during the transfer follow it") {
    int client = startSaving("");
    addBulk(client);
    step("writing while a snapshot of 8 MB is on its way",
         "Hold such writes back for that replica, and send them after the snapshot's last byte.");
    Peer replica = askForSync();
    expect(client, "SET meanwhile 1", OK);
    expectSnapshot(&replica);
    expectInStream(&replica, "SET meanwhile 1");
}

CHECK("redis-once", ON_REQUEST, 6, "no write reaches a replica twice") {
    int client = startSaving(""), fd = newClient();
    expect(fd, "PING", PONG);
    step("sending PSYNC and an INCR in one turn, and then restarting on the replica's snapshot",
         "A write belongs in the snapshot or in the stream, never both. Hold only those made after "
         "the fork.");
    freezeServer();
    tell(fd, "PSYNC ? -1");
    sleepSeconds(0.005);
    tell(client, "INCR count");
    thawServer();
    expectReplyTo(client, "INCR count", ":1\r\n");
    Peer replica = expectFullResync(fd);
    Snapshot got = expectSnapshot(&replica);
    expect(client, "SET last 1", OK);
    bool isInStream = strstr(nextWrite(&replica), "count") != NULL;
    expect(restartOn(got), "GET count", isInStream ? NIL : "$1\r\n1\r\n");
}

static bool isCounted(int client, Peer *replica) {
    drainStream(replica);
    acknowledge(replica, replica->offset);
    return strcmp(ask(client, "WAIT 1 20"), ":1\r\n") == 0;
}

CHECK("redis-acks", ON_REQUEST, 6, "WAIT counts only replicas that have caught up") {
    int client = startSaving("");
    Peer replica = newReplica(client);
    step("sending WAIT before and after the replica acknowledges a write",
         "Count only replicas whose last REPLCONF ACK has reached the stream's offset.");
    acknowledge(&replica, replica.offset - 1);
    expect(client, "WAIT 1 20", ":0\r\n");
    if (!WAIT_UNTIL(isCounted(client, &replica), settings.patience))
        fail("WAIT does not count a replica that has acknowledged all %lld bytes.", replica.offset);
}

CHECK("redis-wait", ON_REQUEST, 6, "WAIT waits for an acknowledgement") {
    int client = startSaving("");
    Peer replica = newReplica(client);
    step("sending WAIT with no time limit, and acknowledging only afterwards",
         "Block the client as for BLPOP, and wake it once enough replicas have acknowledged.");
    tell(client, "WAIT 1 0;PING");
    expect(newClient(), "PING", PONG);
    drainStream(&replica);
    expectNothingYet(client, 0.03);
    acknowledge(&replica, replica.offset);
    expectReplyTo(client, "WAIT 1 0;PING", ":1\r\n+PONG\r\n");
}

CHECK("redis-getack", ON_REQUEST, 6, "all who wait in a turn share one GETACK") {
    int client = startSaving(""), waiters[] = {newClient(), newClient(), newClient()};
    for (int i = 0; i < 3; i++) expect(waiters[i], "SET mine 1", OK);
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

CHECK("redis-pings", ON_REQUEST, 6, "a quiet master shows that it is alive") {
    startSaving("--repl-timeout 1");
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
