/* For the build path: Redis from PING to SET and GET, and its limits on a client. */
#define _GNU_SOURCE /* for strcasestr */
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
    step("sending half an ECHO, and then a PING from another client",
         "Each client needs an input buffer and a parser of its own. Never wait for the rest.");
    say(client, "*2\r\n$4\r\nECHO\r\n$2\r\nh");
    expect(newClient(), "PING", PONG);
}

CHECK("redis-inline", ON_REQUEST, 6, "a typed request is answered") {
    int client = startRedis("");
    step("typing PING, a blank line, and PING again",
         "A request that does not start with * is a line of words, which ends in \\r\\n or in \\n "
         "alone. A blank line has no reply.");
    say(client, "PING\n\r\nPING\r\n");
    expectReply(client, PONG PONG);
    awaitSleep();
    expectNothingYet(client, 0);
}

static void expectErrorAndEnd(int client, const char *sent) {
    const char *reply = receiveAnswer(client);
    if (strncmp(reply, "-ERR", 4) != 0)
        failExpecting(sent, "a line that starts with -ERR", *reply ? quoteText(reply) : "nothing");
    expectClosedAfter(client, sent);
}

CHECK("redis-nonsense", ON_REQUEST, 6, "a broken request gets an error, and the end") {
    static const char *const mistakes[] = {"*many\r\n", "*1\r\n$4x\r\nPING\r\n", "*1\r\n$-2\r\n",
                                           "*1\r\n#4\r\nPING\r\n"};
    launchRedis("");
    step("sending a wrong header between two PINGs",
         "Answer the first PING, send one line that starts with -ERR, and close once that has been "
         "sent. A header needs the right sign and a number, and a string's is not negative.");
    FOR_EACH(mistake, mistakes) {
        int client = newClient();
        say(client, join("PING\r\n", *mistake, "PING\r\n"));
        expectReply(client, PONG);
        expectErrorAndEnd(client, lastSent(client));
    }
    expect(newClient(), "PING", PONG);
}

CHECK("redis-echo", ON_REQUEST, 6, "commands are told apart, and checked") {
    int client = startRedis("");
    step("sending ECHO", "Look the first word up without regard to case, and reply with a bulk.");
    expect(client, "ECHO hi", "$2\r\nhi\r\n");
    expect(client, "eChO there", "$5\r\nthere\r\n");
    step("typing ECHO inline", "Each word is one argument, without the line's end.");
    say(client, "ECHO typed\r\n");
    expectReply(client, "$5\r\ntyped\r\n");
    step("sending commands that cannot run",
         "Check the whole name and the number of arguments. Reply -ERR, and keep the client.");
    for (const char *const *command = FLAGS("ECHO", "ECHO a b", "PIN", "PINGS"); *command;
         command++)
        expectMention(client, *command, "-ERR");
    step("sending QUIT, and PING behind it", "Send +OK, then close, and run nothing more.");
    tell(client, "QUIT;PING");
    expectReply(client, OK);
    expectClosed(client);
}

CHECK("redis-objections", ON_REQUEST, 6, "an error names the command") {
    int client = startRedis("");
    step("sending commands that cannot run", "Have the error name the command.");
    for (const char *const *command = FLAGS("dance", "echo"); *command; command++) {
        const char *reply = ask(client, *command);
        if (*reply != '-' || !strcasestr(reply, *command))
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
    static const char requests[] = "*3\r\n$3\r\nSET\r\n$2\r\nk\0\r\n$3\r\n\xff\0b\r\n"
                                   "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$0\r\n\r\n"
                                   "*2\r\n$3\r\nGET\r\n$2\r\nk\0\r\nGET k\r\n",
                      replies[] = OK OK "$3\r\n\xff\0b\r\n$0\r\n\r\n";
    step("setting a key and a value that hold a zero byte, and an empty value",
         "Keys and values are bytes with a length, not text. An empty value is not a missing one.");
    sayBytes(client, requests, sizeof requests - 1);
    expectReplyBytes(client, replies, sizeof replies - 1);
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
    step("counting in a value that is no number", "Reply -ERR, and leave the value as it is.");
    expect(client, "SET visits 1x", OK);
    expectMention(client, "INCR visits", "-ERR");
    expect(client, "GET visits", "$2\r\n1x\r\n");
}

CHECK("redis-monitor", ON_REQUEST, 6, "commands are shown, counted and timed") {
    int client = startRedis("--slowlog-log-slower-than 1000"), watcher = newClient();
    step("watching another client's command with MONITOR", "Have call() call feedMonitors.");
    expect(watcher, "MONITOR", OK);
    ask(client, "GET watched");
    const char *line = receiveAnswer(watcher);
    if (!strstr(line, "watched"))
        failExpecting("GET watched, from another client", "a line about it", quoteText(line));
    step("sending GET after MONITOR", "Refuse a command with CMD_KEYS from such a client.");
    expectMention(watcher, "GET watched", "-ERR");
    step("running a slow command", "Pass its time, in microseconds, to slowlogPushIfSlow.");
    expect(client, "DEBUG SLEEP 0.002", OK);
    expectMention(client, "SLOWLOG GET", "SLEEP");
    blame("Add one to commandsProcessed in call().");
    if (!infoField(client, "total_commands_processed")) fail("INFO has counted no command.");
}

CHECK("redis-auth", ON_REQUEST, 6, "a stranger can do nothing") {
    int client = startRedis("--requirepass sesame"), stranger = newClient();
    step("sending commands before and after AUTH",
         "Until a client has sent the whole password, refuse it all but AUTH and QUIT.");
    expectMention(client, "AUTH sesam", "-");
    expectMention(client, "AUTH sesames", "-");
    expectMention(client, "SET key planted", "-NOAUTH");
    expect(client, "AUTH sesame", OK);
    expect(client, "GET key", NIL);
    expectMention(stranger, "PING", "-NOAUTH");
    expect(stranger, "QUIT", OK);
    step("announcing a large request, before AUTH and after",
         "Only before AUTH, over 10 arguments or over 16 KiB in one is a protocol error.");
    for (const char *const *header = FLAGS("*11\r\n", "*1\r\n$16385\r\n"); *header; header++) {
        say(stranger = newClient(), *header);
        expectErrorAndEnd(stranger, quoteText(*header));
    }
    setMegabyte(client, "large");
}

CHECK("redis-http", ON_REQUEST, 6, "a browser can run no command") {
    static const char *const starts[] = {"POST /", "Host: localhost", "GET / HTTP/1.1",
                                         "PUT /x HTTP/1.0"};
    int client = startRedis("");
    step("sending a line of HTTP, and a SET behind it",
         "If a refused request looks like HTTP, close the client, and run nothing more from it.");
    FOR_EACH(start, starts) {
        int browser = newClient();
        say(browser, join(*start, "\r\nSET key planted\r\n", ""));
        receiveAnswer(browser); /* there may be an error first */
        expectClosed(browser);
        expect(client, "GET key", NIL);
    }
    step("setting a value that looks like HTTP", "Only a request that is refused can be HTTP.");
    expect(client, "SET key HTTP/1.1", OK);
}

CHECK("redis-input-limit", ON_REQUEST, 6, "a client's input is bounded") {
    static char filler[(2 << 20) + 64];
    int client = startRedis("--client-query-buffer-limit 2mb");
    step("setting three values of 1 MB, with --client-query-buffer-limit 2mb",
         "The limit is 2 MiB, and counts only the input that has not been run yet.");
    for (int i = 0; i < 3; i++) setMegabyte(client, "large");
    step("sending a value of 4 MB, with that limit",
         "Compare the input's length with the limit after each read.");
    say(client, "*2\r\n$4\r\nECHO\r\n$4000000\r\n");
    sendAll(client, filler, sizeof filler, settings.patience);
    expectErrorAndEnd(client, "just over 2 MiB of it");
}
