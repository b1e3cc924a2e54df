#include "../../../../scripts/exercises/marks.h"
#include "../../../../scripts/reader/checker/redis.h"

static const char *bulk(const char *text) {
    return join(formatText("$%zu\r\n", strlen(text)), text, "\r\n");
}

static const char *confirmation(const char *kind, const char *channel, int count) {
    return join(join("*3\r\n", bulk(kind), ""), bulk(channel), formatText(":%d\r\n", count));
}

static const char *message(const char *channel, const char *text) {
    return join("*3\r\n$7\r\nmessage\r\n", bulk(channel), bulk(text));
}

/* What a confirmation says is for `counting` to judge. */
static void expectConfirmed(int client, const char *command) {
    expectMention(client, command, "*3\r\n");
}

static int newSubscriber(const char *channel) {
    int client = newClient();
    expectConfirmed(client, join("SUBSCRIBE ", channel, ""));
    return client;
}

/* And the exact replies of these two are for `delivery`. */
static void publish(int client, const char *arguments, int hearers) {
    const char *command = join("PUBLISH ", arguments, "");
    if (hasFailed("pubsub/delivery"))
        ask(client, command);
    else
        expect(client, command, formatText(":%d\r\n", hearers));
}

static void expectMessage(int client, const char *channel, const char *text) {
    if (!hasFailed("pubsub/delivery"))
        expectReply(client, message(channel, text));
    else if (!strstr(readReply(client), formatText("%.100s", text)))
        fail("expected a message with %s", quoteText(text));
}

TEST(delivery, "a message goes to each subscriber of that channel, and to nobody else") {
    int publisher = loadLog("");
    expect(publisher, "PUBLISH news early", ":0\r\n");
    int first = newSubscriber("news"), second = newSubscriber("news");
    int other = newSubscriber("News");
    expect(publisher, "PUBLISH news \"a\\r\\nb\"", ":2\r\n");
    expectReply(first, message("news", "a\r\nb"));
    expectReply(second, message("news", "a\r\nb"));
    say(publisher, "MULTI\r\nPUBLISH News yours\r\nEXEC\r\nDBSIZE\r\n");
    expectReply(publisher, OK QUEUED "*1\r\n:1\r\n:0\r\n");
    expectReply(other, message("News", "yours"));
    expectEqual(logSize(), 0);
}

TEST(anyBytes, "names and messages may hold a NUL, so they cannot be C strings") {
    static const char confirmed[] = "*3\r\n$9\r\nsubscribe\r\n$3\r\na\0b\r\n:1\r\n";
    static const char delivered[] = "*3\r\n$7\r\nmessage\r\n$3\r\na\0b\r\n$2\r\n\0!\r\n";
    int publisher = startRedis(""), subscriber = newClient();
    tell(subscriber, "SUBSCRIBE \"a\\x00b\"");
    if (hasFailed("pubsub/counting"))
        readReply(subscriber);
    else
        expectReplyBytes(subscriber, confirmed, sizeof confirmed - 1);
    publish(publisher, "\"a\\x00c\" no", 0);
    publish(publisher, "\"a\\x00b\" \"\\x00!\"", 1);
    if (hasFailed("pubsub/delivery"))
        expectGist("pubsub/delivery", subscriber, "PUBLISH", "a message", "!\r\n");
    else
        expectReplyBytes(subscriber, delivered, sizeof delivered - 1);
}

TEST(counting, "each channel named gets a reply, with the number that the client has by then") {
    int publisher = startRedis(""), client = newClient();
    expect(client, "SUBSCRIBE a", confirmation("subscribe", "a", 1));
    expect(client, "SUBSCRIBE b a c", confirmation("subscribe", "b", 2));
    expectReply(client, confirmation("subscribe", "a", 2));
    expectReply(client, confirmation("subscribe", "c", 3));
    publish(publisher, "a once", 1);
    expectMessage(client, "a", "once");
    expect(client, "UNSUBSCRIBE a never", confirmation("unsubscribe", "a", 2));
    expectReply(client, confirmation("unsubscribe", "never", 2));
    publish(publisher, "a late", 0);

    bool bFirst = !strcmp(ask(client, "UNSUBSCRIBE"), confirmation("unsubscribe", "b", 1));
    expectReply(client, confirmation("unsubscribe", bFirst ? "c" : "b", 0));
    publish(publisher, "b late", 0);
    expect(client, "UNSUBSCRIBE", "*3\r\n$11\r\nunsubscribe\r\n" NIL ":0\r\n");
    expectMention(client, "SUBSCRIBE", "-ERR wrong number of arguments");
    expectMention(client, "PUBLISH a", "-ERR wrong number of arguments");
}

TEST(restrictions, "a client with a channel may send only four commands, and PING differs") {
    launchRedis("");
    int client = newSubscriber("a");
    expectMention(client, "SET k v", "-ERR Can't execute");
    expectMention(client, "PUBLISH a hi", "-ERR Can't execute");
    expect(client, "PING", "*2\r\n$4\r\npong\r\n$0\r\n\r\n");
    expect(client, "PING hi", "*2\r\n$4\r\npong\r\n$2\r\nhi\r\n");
    expectConfirmed(client, "UNSUBSCRIBE a");
    expect(client, "GET k", NIL);
    expect(client, "PING", PONG);
    client = newSubscriber("a");
    expect(client, "QUIT", OK);
    expectClosed(client);
}

TEST(departure, "a client that is freed must leave every channel") {
    int publisher = startRedis(""), stays = newSubscriber("a"), leaves = newSubscriber("a");
    expectConfirmed(leaves, "SUBSCRIBE b");
    resetConnection(leaves);
    awaitMention(publisher, "INFO clients", "connected_clients:2\r\n");
    int heir = newClient();
    expect(heir, "PING", PONG);
    publish(publisher, "a hi", 1);
    publish(publisher, "b hi", 0);
    expectMessage(stays, "a", "hi");
    expect(heir, "PING", PONG);
}

/* The PUBLISH waits behind a BLPOP, so it runs in beforesleep, after all of that turn's reads. */
TEST(departureInSameTurn, "a client that is closed stays in the lists until it is freed") {
    int pusher = startRedis(""), publisher = newClient(), leaves = newSubscriber("a");
    block(publisher, "BLPOP go 0\r\nPUBLISH a hi", pusher);
    freezeServer();
    resetConnection(leaves);
    tell(pusher, "RPUSH go now");
    thawServer();
    expectReply(publisher, asResp("go now"));
    expectReply(publisher, ":0\r\n");
}

TEST(slowSubscriber, "messages must be queued like any reply, never written to the socket") {
    enum { MESSAGES = 300 };
    int publisher = startRedis(""), subscriber = newSubscriber("a");
    const char *padding = repeat("x", 40000);
    for (int i = 0; i < MESSAGES; i++)
        publish(publisher, join(formatText("a %d", i), padding, ""), 1);
    for (int i = 0; i < MESSAGES; i++)
        expectMessage(subscriber, "a", join(formatText("%d", i), padding, ""));
}

/* A client that the server dropped before it had read its first request proves nothing. */
static int newSubscriberInTime(void) {
    for (int tries = 0; tries < 5; tries++) {
        int client = newClient();
        sendText(client, "SUBSCRIBE a\r\n");
        char byte;
        waitForSocket(client, POLLIN, PATIENCE);
        if (recv(client, &byte, 1, MSG_PEEK) != 1) continue;
        if (*readReply(client) != '*') break;
        return client;
    }
    fail("expected SUBSCRIBE to be confirmed");
}

TEST(idleTimeout, "--timeout must spare a client while it has a channel, and no longer") {
    launchRedis("--timeout 1");
    int subscriber = newSubscriberInTime();
    expectClosed(newClient());
    expectConfirmed(subscriber, "UNSUBSCRIBE a");
    expectClosed(subscriber);
}
