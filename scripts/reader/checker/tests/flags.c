/* The flags that stage 06 adds, its listeners, and stopping. */
#include "../redis.h"

#include <sys/stat.h>

static void skipWithoutIpv6(void) {
    if (connectWith("::1", freePort(), 0) < 0 && errno != ECONNREFUSED)
        skipTest("this machine has no IPv6 loopback");
}

TEST(ipv6, "--bind ::1 listens there, and nowhere else") {
    skipWithoutIpv6();
    launchRedis("--bind ::1");
    expectPrinted(formatText("Redis on [::1]:%d.", serverPort));
    expectMention(connectWith("::1", serverPort, 0), "CLIENT LIST", "addr=[::1]:");
    expectNotPrinted("127.0.0.1");
}

TEST(severalAddresses, "each --bind gets both listeners, and all share one keyspace") {
    skipWithoutIpv6();
    expect(startRedis("--bind 127.0.0.1 --bind ::1 --unixsocket s"), "INCR n", ":1\r\n");
    expect(connectWith("::1", serverPort, 0), "INCR n", ":2\r\n");
    expect(connectUnix("s"), "INCR n", ":3\r\n");
    expect(connectWith("::1", echoPort, 0), "INCR n", "INCR n\r\n");
    expect(connectTo(echoPort), "INCR n", "INCR n\r\n");
}

TEST(unixSocket, "the socket replaces one that nobody listens on, and goes when the server stops") {
    launchRedis("--unixsocket s");
    killServer();
    expectEqual(access("s", F_OK), 0);
    launchRedis("--unixsocket s");
    expectPrinted("Redis on unix:s.");
    expect(connectUnix("s"), "PING", PONG);
    stopServer();
    expectEqual(access("s", F_OK), -1);
}

TEST(socketPathTaken, "a live server's socket, or any other file, must be left alone") {
    launchRedis("--unixsocket s");
    expectRefusal("--unixsocket s", "--unixsocket");
    expect(connectUnix("s"), "PING", PONG);
    writeLog("precious", 8);
    expectRefusal("--unixsocket " LOG_NAME, "--unixsocket");
    expectLog("precious");
}

TEST(portTaken, "the error must name the flag that chose the port") {
    launchRedis("");
    expectRefusal(formatText("--redis-port %d", serverPort), "--redis-port");
}

TEST(badValues, "a bad value gives one line that names the flag, and status 1") {
    static const char *const mistakes[] = {"--redis-port 65536",
                                           "--redis-port x",
                                           "--bind localhost",
                                           "--appendonly maybe",
                                           "--appendonly",
                                           "--appendfsync every",
                                           "--slowlog-log-slower-than -2",
                                           "--client-query-buffer-limit 1kb",
                                           "--client-query-buffer-limit 2tb",
                                           "--client-query-buffer-limit -1gb",
                                           "--client-query-buffer-limit 99999999999gb",
                                           "--dir nosuch",
                                           "--dir /dev/null",
                                           "--unixsocket nosuch/s",
                                           "--unixsocket=",
                                           "--requirepass"};
    FOR_EACH(flags, mistakes)
    expectRefusal(*flags, formatText("%.*s", (int)strcspn(*flags, " ="), *flags));
    expectRefusal(join("--unixsocket ", repeat("s", 200), ""), "--unixsocket");
    expectRefusal(repeat(" --bind 127.0.0.1", 9), "--bind");
}

static void expectSetting(int client, const char *name, const char *value) {
    const char *pair = asResp(join(name, " ", value));
    expect(client, join("CONFIG GET ", name, ""), pair);
}

TEST(defaults, "with no flags there is no log, and the limits are Redis's") {
    int client = startRedis("");
    expectSetting(client, "appendfsync", "everysec");
    expectSetting(client, "client-query-buffer-limit", "1073741824");
    expectSetting(client, "slowlog-log-slower-than", "10000");
    expect(client, "SET k v", OK);
    stopServer();
    expectEqual(access(LOG_NAME, F_OK), -1);
}

TEST(settings, "CONFIG GET reports the flags, and --dir is where the log goes") {
    expectEqual(mkdir("data", 0700), 0);
    int client = loadLog("--dir data --appendfsync=NO --client-query-buffer-limit 2m");
    expectSetting(client, "appendonly", "yes");
    expectSetting(client, "appendfsync", "no");
    expectSetting(client, "client-query-buffer-limit", "2000000");
    expect(client, "SET k v", OK);
    expectEqual(rename("data/" LOG_NAME, LOG_NAME), 0);
    expectLog(asResp("SET k v"));
}

TEST(shutdown, "SHUTDOWN logs and answers what came before it, frees every client, and exits 0") {
    int client = loadLog(""), waiter = newClient(), queuer = newClient();
    block(waiter, "BLPOP none 100", client);
    expect(queuer, "MULTI", OK);
    expect(queuer, "SET never 1", QUEUED);
    say(client, "SET before 1\r\nSHUTDOWN\r\nSET after 1\r\n");
    expectReply(client, OK);
    expectClosed(client);
    expectClosed(waiter);
    expectExit(0);
    expectLog(asResp("SET before 1"));
}
