/* For the build path: the server as a master, with the checker for a replica. */
#include "../peers.h"

#define NO_PINGS "--repl-timeout 6000"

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

CHECK("redis-replica-idles", ON_REQUEST, 6, "a replica is not dropped as idle") {
    int replica = startRedis("--dir FOLDER --timeout 1");
    step("staying silent as a replica for longer than --timeout", "A replica is never idle.");
    tell(replica, "PSYNC ? -1");
    char ignored[4096];
    receiveUntilEof(replica, ignored, sizeof ignored, 1.4);
    if (errno != ETIMEDOUT) fail("The server has closed the connection.");
}

CHECK("redis-full-resync", ON_REQUEST, 6, "a snapshot is made for new replicas") {
    int fds[] = {startSaving(""), newClient()};
    step("sending PSYNC from two clients at once",
         "Answer each with +FULLRESYNC, and when the child is done, with $ and a size.");
    freezeServer();
    FOR_EACH(fd, fds) tell(*fd, "PSYNC ? -1");
    thawServer();
    FOR_EACH(fd, fds) {
        Peer replica = expectFullResync(*fd);
        if (expectSnapshotLength(&replica) == 0) fail("The snapshot's size is given as 0.");
    }
    addBulk(newClient());
    step("sending PSYNC while the snapshot of 8 MB for another replica is being written",
         "Send a snapshot's size only to the replicas that have had their +FULLRESYNC.");
    askForSync();
    askForSync();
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
    step("asking for a snapshot of 8 MB during a BGSAVE, and reading it after another's PING",
         "Start it when that child has ended. Send a piece whenever the last has gone, and do not "
         "sleep in between.");
    expectMention(client, "BGSAVE", "+");
    expect(client, "SET later kept", OK);
    Peer replica = askForSync();
    waitForSocket(replica.fd, POLLIN, settings.patience);
    expect(client, "PING", PONG);
    Snapshot got = expectSnapshot(&replica);
    step("looking at what follows the snapshot",
         "Unlike a bulk string, it has no \\r\\n after it.");
    char next = '*';
    receiveSome(replica.fd, &next, 1, 0.05);
    if (next != '*') fail("%s follows, which starts no command.", quoteBytes(&next, 1));
    step("starting a server on the snapshot that came",
         "The bytes sent are not the file's, or the file is older than the PSYNC.");
    expect(restartOn(got), "GET later", KEPT);
}

CHECK("redis-slow-replicas", ON_REQUEST, 6, "replicas that do not read cost little") {
    enum { REPLICAS = 12, MEGABYTES = 24 };
    int client = startSaving(""), fds[REPLICAS];
    for (int i = 0; i < MEGABYTES; i++) setMegabyte(client, formatText("bulk%d", i));
    long before = needFigure(residentBytes(serverPid), "memory");
    step("asking for a large snapshot as many replicas, and reading none of it",
         "Queue a piece only when the replica has no unsent output. Until then, sleep.");
    FOR_EACH(fd, fds) *fd = newNarrowClient();
    freezeServer();
    FOR_EACH(fd, fds) tell(*fd, "PSYNC ? -1");
    thawServer();
    FOR_EACH(fd, fds) {
        Peer replica = expectFullResync(*fd);
        expectSnapshotLength(&replica);
    }
    expectIdle();
    long grown = (residentBytes(serverPid) - before) >> 20;
    if (grown > REPLICAS * MEGABYTES / 2) fail("The server has grown by %ld MB.", grown);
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

CHECK("redis-stream", ON_REQUEST, 6, "each replica gets each write") {
    static const char *const writes[] = {"RPUSH jobs a", "LPOP jobs",   "DEL first",
                                         "MULTI",        "SET third 3", "EXEC"};
    int client = startSaving("");
    step("writing and reading, with two replicas that have their snapshots",
         "Send each replica what the AOF would get, whether or not there is an AOF.");
    Peer replicas[] = {newReplica(client), newReplica(client)};
    expectInStream(&replicas[0], "SET second 2");
    tell(client, "GET first;RPUSH jobs a;BLPOP jobs 1;DEL first;MULTI;SET third 3;EXEC");
    FOR_EACH(replica, replicas) {
        FOR_EACH(command, writes) expectInStream(replica, *command);
    }
    step("letting a key expire", "Send replicas the DEL that the AOF would get.");
    tell(client, "SET brief 1 PX 1");
    if (!WAIT_UNTIL(!strcasecmp(nextWrite(replicas), asResp("DEL brief")), settings.patience))
        fail("No DEL came.");
    step("sending SET and SHUTDOWN in one piece", "Send the last turn's writes too.");
    tell(client, "SET last 1;SHUTDOWN");
    expectInStream(replicas, "SET last 1");
    expectExit(0);
}

CHECK("redis-stream-logged", ON_REQUEST, 6, "a write that is not logged reaches no replica") {
    shrinkDisk();
    int client = startLogging("");
    Peer replica = newReplica(client);
    step("writing until the disk is full", "Write the AOF first, and then send to the replicas.");
    sendText(client, largeCommand("SET", "1"));
    nextWrite(&replica);
    sendText(client, largeCommand("SET", "2"));
    if (*nextWrite(&replica)) fail("The replica got a write that the AOF cannot hold.");
    killServer();
}

CHECK("redis-held-writes", ON_REQUEST, 6, "writes made during the transfer follow it") {
    int client = startSaving("");
    addBulk(client);
    step("writing while a snapshot of 8 MB is on its way",
         "Hold such writes back for that replica, and send them after the snapshot's last byte.");
    Peer replica = askForSync();
    expect(client, "SET meanwhile 1", OK);
    waitForSocket(replica.fd, POLLIN, settings.patience);
    expect(client, "SET meanwhile 2", OK);
    expectSnapshot(&replica);
    expectInStream(&replica, "SET meanwhile 1");
    expectInStream(&replica, "SET meanwhile 2");
}

static void expectDropAtLimit(int client) {
    const char *request =
        join("*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$1048576\r\n", repeat("x", 1 << 20), "\r\n");
    int sent = 0;
    for (; sent < 300 && infoField(client, "connected_slaves") > 0; sent++) {
        say(client, request);
        expectReplyTo(client, "SET, with a value of 1 MiB", OK);
    }
    if (sent == 300) fail("It is still a replica after %d MiB of writes.", sent);
    if (sent < 240) fail("It was dropped after only %d MiB of writes.", sent);
}

CHECK("redis-replica-limit", ON_REQUEST, 6, "a replica may fall 256 MiB behind") {
    int client = startSaving("");
    step("writing, with a replica that has stopped reading", "Limit its unsent output.");
    newReplica(client);
    expectDropAtLimit(client);
    addBulk(client);
    step("writing, with a replica that does not read its snapshot", "Limit what is held for it.");
    askForSync();
    expectDropAtLimit(client);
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

static void catchUp(Peer *replica) {
    drainStream(replica);
    acknowledge(replica, replica->offset);
    awaitSleep();
}

/* Each try acknowledges again, since a server may count the GETACK that the last WAIT sent. */
static bool areCounted(int client, Peer replicas[], int count) {
    for (int i = 0; i < count; i++) catchUp(&replicas[i]);
    return askNumber(client, "WAIT 2 20") == count;
}

CHECK("redis-acks", ON_REQUEST, 6, "WAIT counts only replicas that have caught up") {
    int client = startSaving(NO_PINGS);
    Peer replicas[] = {newReplica(client), newReplica(client)};
    step("sending WAIT as two replicas acknowledge a write, one after the other",
         "Count only replicas whose last REPLCONF ACK has reached the end of the latest write. An "
         "offset counts every byte of the stream, from the number in +FULLRESYNC.");
    acknowledge(&replicas[1], replicas[1].offset - 1);
    expect(client, "WAIT 1 20", ":0\r\n");
    if (!WAIT_UNTIL(areCounted(client, replicas, 1), settings.patience) ||
        !WAIT_UNTIL(areCounted(client, replicas, 2), settings.patience))
        fail("WAIT does not count each replica that has acknowledged the whole stream.");
    step("sending SET and WAIT in one piece",
         "Count from the end of the latest write, even if it is unsent. Do not answer an ACK.");
    catchUp(&replicas[0]);
    tell(client, "SET third 3;WAIT 1 20");
    expectReply(client, OK ":0\r\n");
    expectInStream(&replicas[0], "SET third 3");
    step("sending two SETs in one piece, acknowledging only the first, and sending WAIT",
         "The end of the latest write comes after all the earlier writes of its turn.");
    tell(client, "SET fourth 4;SET last 5");
    expectReply(client, OK OK);
    expectInStream(&replicas[0], "SET fourth 4");
    acknowledge(&replicas[0], replicas[0].offset);
    expect(client, "WAIT 1 20", ":0\r\n");
}

CHECK("redis-wait", ON_REQUEST, 6, "WAIT waits for enough acknowledgements") {
    int client = startSaving(NO_PINGS), greedy = newClient();
    expect(greedy, "SET mine 1", OK);
    Peer replica = newReplica(client);
    step("waiting with no time limit for one replica and for two, and then acknowledging as one",
         "Block the client as for BLPOP, and wake it once enough replicas have acknowledged.");
    tell(client, "WAIT 1 0;PING");
    tell(greedy, "WAIT 2 0");
    expect(newClient(), "PING", PONG);
    drainStream(&replica);
    expectNothingYet(client, 0.03);
    acknowledge(&replica, replica.offset);
    expectReply(client, ":1\r\n+PONG\r\n");
    expectNothingYet(greedy, 0.01);
    step("sending WAITs that must end without an ACK",
         "Answer with the count at once if it is enough or in a transaction, and else after `ms`.");
    expect(client, "WAIT 1 0", ":1\r\n");
    tell(client, "MULTI;WAIT 2 0;EXEC");
    expectReply(client, OK QUEUED "*1\r\n:1\r\n");
    double start = nowSeconds();
    expect(client, "WAIT 2 50", ":1\r\n");
    if (nowSeconds() - start < 0.045) fail("WAIT 2 50 did not wait for 50 ms.");
}

static void expectRestartOnLog(void) {
    step("restarting that master on its AOF", "Add only writes to the AOF. The stream has more.");
    killServer();
    expect(restartLogging(""), "GET first", KEPT);
}

CHECK("redis-getack", ON_REQUEST, 6, "all who wait in a turn share one GETACK") {
    int client = startLogging(""), waiters[] = {newClient(), newClient(), newClient()};
    for (int i = 0; i < 3; i++) expect(waiters[i], "SET mine 1", OK);
    Peer replica = newReplica(client);
    step("sending WAIT from three clients, so that the server meets all in one turn",
         "Have WAIT only note that it wants acknowledgements, and ask once as the turn ends.");
    drainStream(&replica);
    replica.requestsForAck = 0;
    freezeServer();
    for (int i = 0; i < 3; i++) tell(waiters[i], "WAIT 1 0");
    thawServer();
    WAIT_UNTIL((drainStream(&replica), replica.requestsForAck > 0), settings.patience);
    expect(client, "PING", PONG);
    drainStream(&replica);
    if (replica.requestsForAck != 1)
        fail("The replica got REPLCONF GETACK %d times, and not once.", replica.requestsForAck);
    expectRestartOnLog();
}

CHECK("redis-pings", ON_REQUEST, 6, "a quiet master shows that it is alive") {
    startLogging("--repl-timeout 2");
    step("waiting as the replica of a quiet master, with --repl-timeout 2",
         "Add a PING to the stream six times in each --repl-timeout, and count it in the offset.");
    double start = nowSeconds(), last = start, shortestGap = 2;
    Peer replica = askForSync();
    expectSnapshot(&replica);
    for (int pings = 0; pings < 4; pings++) {
        waitForSocket(replica.fd, POLLIN, 1);
        const char *got = receiveAnswer(replica.fd);
        if (strstr(got, "GETACK")) replica.offset += strlen(got), got = receiveAnswer(replica.fd);
        if (strcmp(got, asResp("PING")) != 0)
            fail("After %d PINGs came %s.", pings, *got ? quoteText(got) : "nothing");
        replica.offset += strlen(got);
        if (pings > 0 && nowSeconds() - last < shortestGap) shortestGap = nowSeconds() - last;
        last = nowSeconds();
    }
    if (last - start < 0.6 || shortestGap > 0.9) fail("Four PINGs took %.1f s.", last - start);
    if (askForSync().offset < replica.offset) fail("The next replica's offset is too small.");
    expectRestartOnLog();
}

CHECK("redis-blank-lines", ON_REQUEST, 6, "a replica hears from a master that is saving") {
    addBulk(startSaving("--repl-timeout 1"));
    step("keeping the child from finishing a replica's snapshot",
         "With each PING, send \\n only to the replicas that wait for their snapshots.");
    Peer replica = askForSync();
    pid_t child = pauseChild();
    if (!waitForSocket(replica.fd, POLLIN, settings.patience)) fail("Nothing comes meanwhile.");
    if (child) kill(child, SIGCONT);
    WAIT_UNTIL(!onlyChild(serverPid), 1);
    sleepSeconds(0.3); /* for a PING to fall due during the transfer */
    Snapshot got = expectSnapshot(&replica);
    expectReplyTo(replica.fd, "PSYNC ? -1, and read the snapshot", "*");
    expect(restartOn(got), "GET first", KEPT);
}
