/* For the build path: what shows from outside that one loop serves everyone, a turn at a time. */
#define _GNU_SOURCE /* for F_SETSIG */
#include "../redis.h"

#include <fcntl.h>
#include <glob.h>

/* While this is on, the kernel suspends the server as soon as it has sent this client anything. */
static void freezeOnReply(int client, bool isOn) {
#ifdef F_SETSIG
    fcntl(client, F_SETOWN, serverPid);
    fcntl(client, F_SETSIG, SIGSTOP);
#endif
    fcntl(client, F_SETFL, isOn ? O_NONBLOCK | O_ASYNC : O_NONBLOCK);
}

static bool isUnread(int client) {
    TcpSocket theirs;
    return findSocket(serverPort, localPort(client), &theirs) && theirs.unread > 0;
}

CHECK("sends-together", ON_REQUEST, 6, "a turn reads first, and sends afterwards") {
    if (!onLinux()) skip("This system does not show what a process has read.");
    startServer(NULL);
    int first = newServedClient(), second = newServedClient();
    step("having two clients speak in one turn, and suspending the server at its first reply",
         "A read handler sends its reply at once. Queue the reply, and send all the queues when "
         "the turn's handlers have run.");
    awaitSleep();
    freezeServer();
    say(first, "one\n");
    say(second, "two\n");
    WAIT_UNTIL(isUnread(first) && isUnread(second), settings.patience);
    freezeOnReply(first, true);
    freezeOnReply(second, true);
    thawServer();
    bool hasReplied = WAIT_UNTIL(
        waitForSocket(first, POLLIN, 0) || waitForSocket(second, POLLIN, 0), settings.patience);
    bool wasEarly = hasReplied && (isUnread(first) || isUnread(second));
    freezeOnReply(first, false);
    freezeOnReply(second, false);
    thawServer();
    if (wasEarly) fail("One client had its reply before the other had been read.");
    blame("");
    expectReply(first, "one\n");
    expectReply(second, "two\n");
}

/* A runtime may have threads of its own, so they are not counted. The thread that serves a request
 * must wake for it, and one thread must wake for nearly all. */
CHECK("redis-one-loop", ON_REQUEST, 6, "one thread serves both ports") {
    enum { ROUNDS = 8, MAX_THREADS = 256 };
    int clients[] = {startRedis(""), newClient()}, echoClient = connectTo(echoPort);
    step("taking turns among two Redis clients and an echo client",
         "Register the new listener and its clients with the loop that serves echo. Start no "
         "thread for them, and make no call that blocks.");
    expect(clients[1], "PING", PONG);
    expect(clients[0], "PING", PONG);
    expectEcho(echoClient, "hello\n");
    glob_t threads;
    if (!onLinux() || glob(formatText("/proc/%d/task/*", serverPid), 0, NULL, &threads)) return;
    long ids[MAX_THREADS], before[MAX_THREADS], most = 0;
    size_t count = threads.gl_pathc < MAX_THREADS ? threads.gl_pathc : MAX_THREADS;
    for (size_t i = 0; i < count; i++) {
        ids[i] = atol(strrchr(threads.gl_pathv[i], '/') + 1);
        before[i] = switchesOfThread(ids[i]);
    }
    for (int i = 0; i < ROUNDS; i++) {
        awaitSleep();
        expect(clients[i % 2], "PING", PONG);
        awaitSleep();
        expectEcho(echoClient, "hello\n");
    }
    for (size_t i = 0; i < count; i++) {
        long wakings = switchesOfThread(ids[i]) - before[i];
        if (wakings > most) most = wakings;
    }
    if (most > 0 && most < ROUNDS * 3 / 2) /* with 0, the system does not count them */
        fail("Of its %zu threads, none woke for more than %ld of %d requests.", count, most,
             2 * ROUNDS);
}

CHECK("redis-slow-reader", ON_REQUEST, 6, "a client that does not read delays nobody") {
    int other = startRedis(""), slow = newNarrowClient();
    step("setting a value of 1 MB", "A value may take many reads to arrive, and hold any bytes.");
    setMegabyte(other, "large");
    step("sending PING, while another client does not read the 8 MB that it asked for",
         "The server waits for the full socket. Queue Redis's replies as you do echo's.");
    say(slow, join(repeat(asResp("GET large"), 8), asResp("QUIT"), ""));
    waitForSocket(slow, POLLIN, settings.patience);
    awaitSleep();
    expect(other, "PING", PONG);
    step("reading those 8 MB, behind which that client had sent QUIT",
         "Close such a client when its last reply has been sent, also from the write handler.");
    size_t received = discardInput(slow, settings.patience);
    if (errno == ETIMEDOUT) fail("After %zu bytes, the connection is still open.", received);
    if (received < 8 << 20) fail("The connection ended after only %zu bytes.", received);
}

/* The second client speaks only once the first one's commands are under way. */
CHECK("redis-turns", ON_REQUEST, 6, "a long pipeline lets others in") {
    enum { SLEEPS = 40 };
    int hog = startRedis("--hz 1"), other = newClient();
    needCommand(other, "DEBUG SLEEP 0");
    step("reading a key while another client's pipeline of slow commands runs",
         "The whole pipeline ran in one turn. Stop after a millisecond, and resume it later.");
    say(hog, join(repeat(asResp("DEBUG SLEEP 0.02"), SLEEPS), asResp("SET last done"), ""));
    expectReplyTo(hog, "DEBUG SLEEP 0.02, 40 times, and then SET last done", OK);
    expect(other, "GET last", NIL);
    step("waiting for the rest of the pipeline",
         "Resume the client from beforesleep, and do not let the loop sleep while one waits.");
    char replies[SLEEPS * (sizeof OK - 1)];
    size_t length = receiveExactly(hog, replies, sizeof replies, 1 + settings.patience);
    if (length < sizeof replies)
        fail("Only %zu of %d more replies came.", length / strlen(OK), SLEEPS);
    step("sending slow commands, and then the end of input",
         "Do not read from a client that is on the list: its end of input must wait too.");
    say(other, repeat(asResp("DEBUG SLEEP 0.002"), 5));
    shutdown(other, SHUT_WR);
    expectReply(other, repeat(OK, 5));
    step("watching the server afterwards", "Let the loop sleep again when the list is empty.");
    expectIdle();
}
