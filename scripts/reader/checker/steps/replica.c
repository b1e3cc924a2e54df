/* For the build path: the server as a replica, with the checker for its master. */
#include "../peers.h"

CHECK("redis-connects", ON_REQUEST, 6, "REPLICAOF connects, and holds up nobody") {
    int client = startSaving("");
    step("sending REPLICAOF, and saying nothing as the master",
         "Connect without blocking, send PING once that is done, and go back to the loop.");
    acceptReplica(becomeMasterOf(client));
    expect(client, "GET first", KEPT);
}

CHECK("redis-handshake", ON_REQUEST, 6, "each answer brings the next request") {
    int client = startSaving("");
    step("answering the handshake, each line in two pieces",
         "Remember what was last asked. When a whole line has come, ask the next thing.");
    Peer master = acceptReplica(becomeMasterOf(client));
    answerHandshake(&master);
    expect(client, "PING", PONG);
}

static int startReplica(Peer *master, const char *doing, const char *cause) {
    int client = startSaving("");
    step("sending the server a snapshot that it wrote earlier, as its master",
         "Pass over blank lines. When all the bytes have come, they replace all the keys.");
    *master = lead(client);
    if (doing) step(doing, cause);
    return client;
}

CHECK("redis-syncs", ON_REQUEST, 6, "the master's snapshot replaces the data") {
    startReplica(&(Peer){0}, NULL, NULL);
}

CHECK("redis-follows", ON_REQUEST, 6, "the master's writes are run") {
    Peer master;
    int client = startReplica(&master, "sending writes and a PING, as the master",
                              "Run the stream as you replay the log, and send no replies.");
    sendStream(&master, "SET second 1;PING;INCR second");
    awaitMention(client, "GET second", "$1\r\n2\r\n");
    while (waitForSocket(master.fd, POLLIN, 0.01)) {
        const char *got = receiveAnswer(master.fd);
        if (*got != '*') fail("The master got %s.", *got ? quoteText(got) : "hung up on");
    }
}

/* The master's own request may be counted or not. */
CHECK("redis-acknowledges", ON_REQUEST, 6, "a replica says how far it has got") {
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

CHECK("redis-read-only", ON_REQUEST, 6, "a replica refuses a client's writes") {
    int client = startReplica(&(Peer){0}, "writing to a replica, and after REPLICAOF NO ONE",
                              "Refuse a client's writes for as long as there is a master.");
    expectMention(client, "SET first changed", "-READONLY");
    expectMention(client, "BLPOP jobs 1", "-READONLY");
    expect(client, "REPLICAOF NO ONE", OK);
    expect(client, "GET first", KEPT);
    expect(client, "SET first changed", OK);
}

CHECK("redis-replica-expiry", ON_REQUEST, 6, "a replica leaves expiry to its master") {
    Peer master;
    int client = startReplica(&master, "lifting a deadline that has passed by the replica's clock",
                              "Hide an expired key from clients, but let the master delete it.");
    sendStream(&master, "SET first kept PX 1");
    awaitMention(client, "GET first", NIL);
    sleepSeconds(0.25); /* for the cron to come across it */
    sendStream(&master, "PERSIST first");
    awaitMention(client, "GET first", KEPT);
}

CHECK("redis-reconnects", ON_REQUEST, 6, "a broken or silent link is tried again") {
    int listener = becomeMasterOf(startSaving("--repl-timeout 1"));
    step("hanging up, as the master", "From the cron, connect again after a second.");
    close(acceptReplica(listener).fd);
    Peer master = acceptReplica(listener);
    step("saying nothing as the master, with --repl-timeout 1",
         "From the cron, drop a link that has been silent for that long.");
    waitForSocket(master.fd, POLLIN, 1);
    expectClosedAfter(master.fd, "nothing");
}
