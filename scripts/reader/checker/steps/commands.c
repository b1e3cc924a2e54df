/* For the build path: Redis from PING to SET and GET, and its limits on a client. */
#include "../redis.h"

CHECK("redis-ping", ON_REQUEST, 6, "PING gets +PONG") {
    int client = startRedis("");
    step("sending PING twice", "Answer with exactly +PONG and \\r\\n, and keep the client.");
    for (int i = 0; i < 2; i++) expect(client, "PING", PONG);
}

CHECK("redis-pieces", ON_REQUEST, 6, "a PING that comes in pieces gets one +PONG") {
    int client = startRedis("");
    step("sending PING one byte at a time",
         "One read() is taken for one request. Keep the input until a whole request is there.");
    expectInPieces(client, "PING", PONG);
    step("sending another PING", "Take a request out of the input once it has been answered.");
    expect(client, "PING", PONG);
}

CHECK("redis-inline", ON_REQUEST, 6, "a typed request is answered") {
    int client = startRedis("");
    step("typing PING, a blank line, and PING again",
         "A request that does not start with * is a line of words. A blank one has no reply.");
    say(client, "PING\n\r\nPING\r\n");
    expectReply(client, PONG PONG);
}

static void expectErrorAndEnd(int client, const char *sent) {
    const char *reply = receiveAnswer(client);
    if (*reply != '-') failExpecting(sent, "an error", *reply ? quoteText(reply) : "nothing");
    expectClosedAfter(client, sent);
}

CHECK("redis-nonsense", ON_REQUEST, 6, "a broken request gets an error, and the end") {
    int client = startRedis("");
    step("sending a length that is no number",
         "Reply with one line that starts with -ERR, and close once that has been sent.");
    say(client, "*many\r\n");
    expectErrorAndEnd(client, quoteText("*many\r\n"));
    expect(newClient(), "PING", PONG);
}

CHECK("redis-echo", ON_REQUEST, 6, "commands are told apart, and checked") {
    int client = startRedis("");
    step("sending ECHO", "Look the first word up without regard to case, and reply with a bulk.");
    expect(client, "ECHO hi", "$2\r\nhi\r\n");
    expect(client, "eChO there", "$5\r\nthere\r\n");
    step("sending commands that cannot run",
         "Check the name and the number of arguments first. Reply -ERR, and keep the client.");
    expectMention(client, "ECHO", "-ERR");
    expectMention(client, "DANCE", "-ERR");
    expect(client, "PING", PONG);
}

CHECK("redis-objections", ON_REQUEST, 6, "an error names the command") {
    int client = startRedis("");
    step("sending commands that cannot run", "Have the error name the command.");
    for (const char *const *command = FLAGS("dance", "echo"); *command; command++) {
        const char *reply = ask(client, *command);
        if (*reply != '-' || !strstr(reply, *command))
            failExpecting(quoteText(*command), "an error that names it", quoteText(reply));
    }
}

CHECK("redis-get", ON_REQUEST, 6, "GET of a missing key is null") {
    int client = startRedis("");
    step("asking for a key that is not there", "The null reply is $-1 and \\r\\n.");
    expect(client, "GET nothing", NIL);
}

CHECK("redis-set", ON_REQUEST, 6, "GET returns what SET stored") {
    int client = startRedis("");
    step("setting a key twice, and reading it from another client",
         "All clients share one table, and a second SET replaces the value.");
    expect(client, "SET key one", OK);
    expect(client, "GET key", "$3\r\none\r\n");
    expect(client, "SET key another", OK);
    expect(newClient(), "GET key", "$7\r\nanother\r\n");
    step("setting a value with a line end in it",
         "The request is split at line ends. Take as many bytes as each $ header says.");
    expect(client, "SET key a\r\nb", OK);
    tell(client, "GET key");
    expectReply(client, "$4\r\na\r\nb\r\n");
}

CHECK("redis-counting", ON_REQUEST, 6, "INCR, DEL and DBSIZE count") {
    int client = startRedis("");
    step("counting up from a key that is not there, and deleting it",
         "A missing key counts as 0. The number is kept as a string, and sent as :1 and \\r\\n.");
    expect(client, "INCR visits", ":1\r\n");
    expect(client, "INCR visits", ":2\r\n");
    expect(client, "GET visits", "$1\r\n2\r\n");
    expect(client, "DBSIZE", ":1\r\n");
    expect(client, "DEL visits", ":1\r\n");
    expect(client, "DEL visits", ":0\r\n");
    expect(client, "DBSIZE", ":0\r\n");
}

CHECK("redis-monitor", ON_REQUEST, 6, "MONITOR shows commands") {
    int client = startRedis(""), watcher = newClient();
    step("watching another client's command with MONITOR", "Have call() call feedMonitors.");
    expect(watcher, "MONITOR", OK);
    ask(client, "GET watched");
    const char *line = receiveAnswer(watcher);
    if (!strstr(line, "watched"))
        failExpecting("GET watched, from another client", "a line about it", quoteText(line));
}

CHECK("redis-auth", ON_REQUEST, 6, "a stranger can do nothing") {
    int client = startRedis("--requirepass sesame"), stranger = newClient();
    step("sending commands before and after AUTH",
         "Refuse a client that is not `authenticated`, unless the command has CMD_NO_AUTH.");
    expectMention(client, "GET key", "-NOAUTH");
    expect(client, "AUTH sesame", OK);
    expect(client, "GET key", NIL);
    step("announcing a value of 100 MB, before AUTH", "Treat that as a protocol error.");
    say(stranger, "*1\r\n$100000000\r\n");
    expectErrorAndEnd(stranger, quoteText("*1\r\n$100000000\r\n"));
}

CHECK("redis-http", ON_REQUEST, 6, "a browser can run no command") {
    int client = startRedis(""), browser = newClient();
    const char *post = "POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET key planted\r\n";
    step("sending what a browser would", "Close the client before the body's lines can run.");
    say(browser, post);
    receiveAnswer(browser);
    expect(client, "GET key", NIL);
}

/* The second client speaks only once the first one's commands are under way. */
CHECK("redis-turns", ON_REQUEST, 6, "a long pipeline lets others in") {
    int hog = startRedis(""), other = newClient();
    needCommand(other, "DEBUG SLEEP 0");
    step("reading a key while another client's pipeline of slow commands runs",
         "The whole pipeline ran in one turn. Stop after a millisecond, and resume it later.");
    say(hog, join(repeat("DEBUG SLEEP 0.02\n", 40), "SET last done\n", ""));
    expectReplyTo(hog, "DEBUG SLEEP 0.02, 40 times, and then SET last done", OK);
    expect(other, "GET last", NIL);
    step("waiting for the rest of the pipeline", "Resume the client from beforesleep.");
    for (int i = 0; i < 40; i++) expectReplyTo(hog, "DEBUG SLEEP 0.02", OK);
}

CHECK("redis-input-limit", ON_REQUEST, 6, "a client's input is bounded") {
    static char filler[1 << 20];
    int client = startRedis("--client-query-buffer-limit 1mb");
    step("sending a value of 2 MB, with --client-query-buffer-limit 1mb",
         "Compare the input's length with the limit after each read.");
    say(client, "*2\r\n$4\r\nECHO\r\n$2000000\r\n");
    sendAll(client, filler, sizeof filler, settings.patience);
    expectErrorAndEnd(client, "the first half of it");
}
