/* For the build path: the server as a replica, with the checker for its master. */
#include "../peers.h"

CHECK("redis-connects", ON_REQUEST, 6, "REPLICAOF connects, and holds up nobody") {
    int client = startSaving("");
    step("sending REPLICAOF twice, and saying nothing as either master",
         "Close the earlier link, connect, send PING once that is done, and go back to the loop.");
    Peer first = acceptReplica(becomeMasterOf(client, listenAsMaster()));
    acceptReplica(becomeMasterOf(client, listenAsMaster()));
    expectClosedAfter(first.fd, "REPLICAOF, with another master");
    expect(client, "GET first", KEPT);
}

/* Linux does not answer an attempt while the listener's queue is full. It is repeated after 1 s. */
CHECK("redis-slow-master", ON_REQUEST, 6, "connecting neither blocks nor spins") {
    if (!onLinux()) skip("On this system a full queue may refuse a connection.");
    int client = startSaving(""), listener = listenAsMaster();
    listen(listener, 1);
    for (int i = 0; i < 2; i++) connectTo(localPort(listener));
    step("sending REPLICAOF and PING, while the master is slow to take the connection",
         "Make the socket non-blocking before connect(), and wait for it in the loop.");
    becomeMasterOf(client, listener);
    expectIdle();
    expect(client, "PING", PONG);
    for (int i = 0; i < 2; i++) accept(listener, NULL, NULL);
    acceptReplica(listener);
    step("waiting as a silent master", "Once connected, stop watching for a writable socket.");
    expectIdle();
    step("sending REPLICAOF for a port that refuses", "If SO_ERROR is set, close the socket.");
    becomeMasterOf(client, bindLoopback(0));
    expectIdle();
}

CHECK("redis-handshake", ON_REQUEST, 6, "each answer brings the next request") {
    int client = startSaving("--masterauth secret");
    step("answering the handshake, each line in two pieces and after a blank line",
         "Remember what was last asked. When a whole line has come, ask the next thing.");
    Peer master = acceptReplica(becomeMasterOf(client, listenAsMaster()));
    say(master.fd, "-NOAUTH Authentication required.\r\n");
    expectReply(master.fd, asResp("AUTH secret"));
    answerHandshake(&master, OK);
    step("refusing the password, as the master", "After a bad answer, close the link.");
    master = acceptReplica(becomeMasterOf(client, listenAsMaster()));
    say(master.fd, PONG);
    expectReply(master.fd, asResp("AUTH secret"));
    say(master.fd, "-WRONGPASS\r\n");
    expectClosed(master.fd);
}

static int startReplica(Peer *master, const char *doing, const char *cause) {
    int client = startSaving("");
    *master = lead(client, "");
    step(doing, cause);
    return client;
}

CHECK("redis-syncs", ON_REQUEST, 6, "the master's snapshot replaces the data") {
    int client = startLogging("");
    expect(client, "SET lasting 1 EX 1000", OK);
    lead(client, "");
    step("reading a key that had a deadline before the snapshot came, and has none in it",
         "Forget the old deadlines together with the old keys.");
    sleepSeconds(0.2);
    expect(client, "GET first", KEPT);
    step("sending a snapshot that is nonsense", "Keep the old data, and close the link.");
    Peer master = acceptReplica(becomeMasterOf(client, listenAsMaster()));
    answerHandshake(&master, PONG);
    say(master.fd, "$10\r\nnonsense\r\n");
    awaitHangUp(&master);
    expect(client, "GET first", KEPT);
    step("restarting a replica that has an AOF",
         "Replace the AOF with the snapshot's data, and its deadlines.");
    killServer();
    client = restartLogging("");
    expect(client, "GET first", KEPT);
    expect(client, "GET stale", NIL);
    expect(client, "PERSIST lasting", ":1\r\n");
}

CHECK("redis-follows", ON_REQUEST, 6, "the master's writes are run") {
    int client = startLogging("");
    Peer master = lead(client, "SELECT 0;SET count 1");
    step("sending writes as the master, the first in one piece with the snapshot's end",
         "Run each command when it is whole, as you replay the AOF, and send no replies.");
    awaitMention(client, "GET count", "$1\r\n1\r\n");
    const char *stream = asResp("PING;REPLCONF GETACK *;MULTI;INCR count;EXEC");
    sayBytes(master.fd, stream, strlen(stream) - 3);
    expect(client, "GET count", "$1\r\n1\r\n");
    say(master.fd, stream + strlen(stream) - 3);
    awaitMention(client, "GET count", "$1\r\n2\r\n");
    while (waitForSocket(master.fd, POLLIN, 0.01)) {
        const char *got = receiveAnswer(master.fd);
        if (*got == '\n') continue; /* a sign of life, from a replica that is slow to load */
        if (*got != '*') fail("The master got %s.", *got ? quoteText(got) : "hung up on");
    }
    step("sending an unknown command and a write", "Close the link, and run nothing more.");
    sendStream(&master, "DANCE;INCR count");
    awaitHangUp(&master);
    expect(client, "GET count", "$1\r\n2\r\n");
    step("restarting a replica that has an AOF", "Add the master's writes to the AOF.");
    killServer();
    expect(restartLogging(""), "GET count", "$1\r\n2\r\n");
}

/* The offset may leave out the last `optional` bytes. */
static void expectAck(const Peer *master, int optional) {
    const char *with = asResp(formatText("REPLCONF ACK %lld", master->offset)), *got;
    const char *without = asResp(formatText("REPLCONF ACK %lld", master->offset - optional));
    if (!WAIT_UNTIL((got = receiveAnswer(master->fd), !strcmp(got, with) || !strcmp(got, without)),
                    1 + settings.patience))
        failExpecting(lastSent(master->fd), quoteText(with), *got ? quoteText(got) : "nothing");
}

/* A replica that only acknowledges once a second cannot do so twice in half a second. */
static bool answersAtOnce(Peer *master) {
    double start = nowSeconds();
    for (int i = 0; i < 2; i++) {
        sendStream(master, "SET second 2;PING;REPLCONF GETACK *");
        expectAck(master, strlen(asResp("REPLCONF GETACK *")));
    }
    return nowSeconds() - start < 0.5;
}

CHECK("redis-acknowledges", ON_REQUEST, 6, "a replica says how far it has got") {
    Peer master;
    startReplica(&master, "sending a write and REPLCONF GETACK *, as the master",
                 "Start from FULLRESYNC's offset, and add the bytes of each command.");
    if (!WAIT_UNTIL(answersAtOnce(&master), settings.patience)) fail("GETACK is answered late.");
}

CHECK("redis-acks-unasked", ON_REQUEST, 6, "a replica acknowledges once a second") {
    Peer master;
    startReplica(&master, "sending writes and no GETACK", "Also acknowledge once a second.");
    for (int i = 0; i < 2; i++) {
        sendStream(&master, "SET second 2");
        waitForSocket(master.fd, POLLIN, 1);
        expectAck(&master, 0);
    }
}

CHECK("redis-acks-logged", ON_REQUEST, 6, "a write that is not logged is not acknowledged") {
    shrinkDisk();
    Peer master = lead(startLogging(""), "");
    step("sending more writes than the replica's disk can hold, and GETACK",
         "Write the AOF first, and then acknowledge.");
    const char *large = largeCommand("SET", "1");
    say(master.fd, join(large, large, asResp("REPLCONF GETACK *")));
    if (awaitHangUp(&master) > master.offset + SMALL_DISK) fail("It has acknowledged them all.");
    killServer();
}

CHECK("redis-read-only", ON_REQUEST, 6, "a replica refuses a client's writes") {
    static const char *const writes[] = {"SET first changed", "DEL first", "INCR count",
                                         "RPUSH jobs a",      "LPOP jobs", "BLPOP jobs 1"};
    Peer master;
    int client = startReplica(&master, "writing to a replica, and after REPLICAOF NO ONE",
                              "Refuse a client's writes for as long as there is a master.");
    FOR_EACH(command, writes) expectMention(client, *command, "-READONLY");
    blame("Refuse a write inside a transaction too.");
    expect(client, "MULTI", OK);
    ask(client, "SET first changed");
    ask(client, "EXEC");
    expect(client, "GET first", KEPT);
    blame("REPLICAOF NO ONE closes the link, keeps the data, and allows writes again.");
    expect(client, "REPLICAOF NO ONE", OK);
    awaitHangUp(&master);
    expect(client, "GET first", KEPT);
    expect(client, "SET first changed", OK);
}

CHECK("redis-other-database", ON_REQUEST, 6, "no write for another database is run") {
    Peer master;
    int client = startReplica(&master, "sending SELECT 1 and a write, as the master",
                              "Close the link, and do not run the write.");
    sendStream(&master, "SELECT 1;DEL first");
    awaitHangUp(&master);
    expect(client, "GET first", KEPT);
    step("writing to a replica whose link is closed", "Refuse writes until REPLICAOF NO ONE.");
    expectMention(client, "DEL first", "-READONLY");
}

CHECK("redis-replica-expiry", ON_REQUEST, 6, "a replica leaves expiry to its master") {
    Peer master;
    int client = startReplica(&master, "lifting a deadline that has passed by the replica's clock",
                              "Hide an expired key from clients, but let the master delete it.");
    sendStream(&master, "SET first kept PX 1");
    awaitMention(client, "GET first", NIL);
    sleepSeconds(0.25); /* for the periodic timer to come across it */
    sendStream(&master, "PERSIST first");
    awaitMention(client, "GET first", KEPT);
    step("deleting an expired key, as the master", "Commands in the stream still see the key.");
    sendStream(&master, "SET first kept PX 1");
    awaitMention(client, "GET first", NIL);
    sendStream(&master, "DEL first");
    awaitMention(client, "DBSIZE", ":0\r\n");
}

CHECK("redis-reconnects", ON_REQUEST, 6, "a broken or silent link is tried again") {
    Peer master = lead(startSaving("--repl-timeout 2"), "");
    step("hanging up in the middle of a command, as the master",
         "Connect again after a second, with an empty input buffer.");
    say(master.fd, "*3\r\n$3\r\nSE");
    double start = nowSeconds();
    shutdown(master.fd, SHUT_WR);
    master = acceptReplica(master.listener);
    if (nowSeconds() - start < 0.8) fail("It came back after only %.2f s.", nowSeconds() - start);
    answerHandshake(&master, PONG);
    step("sending only blank lines as the master, and then nothing, with --repl-timeout 2",
         "Close a link that has been silent for that long, and only then. Connect again.");
    for (int i = 0; i < 10; i++) {
        say(master.fd, "\n");
        expectNothingYet(master.fd, 0.25);
    }
    waitForSocket(master.fd, POLLIN, 2);
    awaitHangUp(&master);
    acceptReplica(master.listener);
}

CHECK("redis-stays-away", ON_REQUEST, 6, "a replica that has stopped does not connect again") {
    Peer master;
    int client = startReplica(&master, "sending an unknown command, as the master",
                              "A link that the replica has given up is not a broken link.");
    sendStream(&master, "DANCE");
    awaitHangUp(&master);
    if (waitForSocket(master.listener, POLLIN, 1.4)) fail("It has connected again.");
    step("sending REPLICAOF NO ONE", "A server that has no master connects to none.");
    master = acceptReplica(becomeMasterOf(client, listenAsMaster()));
    expect(client, "REPLICAOF NO ONE", OK);
    if (waitForSocket(master.listener, POLLIN, 1.4)) fail("It has connected again.");
}
