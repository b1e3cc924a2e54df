#include "redis_server.h"

#include "client.h"
#include "watch.h"

#include <signal.h>

ProcessOptions serverLimits;
int echoPort;

/* The result lasts until the next call. */
static const char *const *withRedisPort(int port, const char *flags) {
    static char text[1024];
    static const char *words[sizeof text / 2 + 1];
    snprintf(text, sizeof text, "--redis-port %d %s", port, flags);
    for (int i = 0; (words[i] = strtok(i ? NULL : text, " ")); i++)
        if (!strcmp(words[i], "FOLDER")) words[i] = testFolder;
    return words;
}

/* The port is the last word of the line. */
static int portAfter(const char *text) {
    const char *port = strchr(expectPrinted(text) + 1, '\n');
    if (!port) fail("The banner ends in the middle of a line.");
    while (port[-1] >= '0' && port[-1] <= '9') port--;
    return atoi(port);
}

bool tryStartRedis(const char *flags) {
    /* As on a full disk, the server gets an error to handle, and no signal that kills it first. */
    if (serverLimits.maxFileSize && !isBookTest()) signal(SIGXFSZ, SIG_IGN);
    /* The banner tells without a connection, and soon enough to catch the server loading. */
    if (isBookTest()) {
        launch("0", withRedisPort(0, flags), &serverLimits);
        echoPort = portAfter("\nEcho on ");
        serverPort = portAfter("\nRedis on ");
        return true;
    }
    /* Twice, because another program can take the port between our choosing and its binding. */
    for (int attempt = 0; attempt < 2; attempt++) {
        int port = freePort();
        if (!tryStartServer(withRedisPort(port, flags), &serverLimits)) continue;
        /* A server that has gone to sleep has opened all the ports that it means to. */
        WAIT_UNTIL(serverIsAsleep() || waitUntilListening(&server, port, 0), settings.patience);
        echoPort = serverPort;
        serverPort = port;
        if (waitUntilListening(&server, port, 0.5)) return true;
        if (isRunning(&server)) break;
    }
    return false;
}

static void needRedisPort(void) {
    if (!settings.hasRedisPort && settings.demand) {
        /* It may not start at all, or it may have a reason for the verdict to show. */
        startServer(NULL);
        tryStartServer(FLAGS("--redis-port", "0"), NULL);
    }
    step("starting the server with --redis-port", "");
    if (!settings.hasRedisPort) lack("The server takes no --redis-port.");
}

void launchRedis(const char *flags) {
    if (!isBookTest()) needRedisPort();
    if (tryStartRedis(flags)) return;
    if (isRunning(&server)) lack("The server does not listen on its --redis-port.");
    const char *named = "--redis-port";
    for (const char *flag = flags; (flag = strstr(flag, "--")); flag += 2)
        named = formatText("%s, %.*s", named, (int)strcspn(flag, " "), flag);
    lack("The server does not start with these flags: %s.", named);
}

int startRedis(const char *flags) {
    launchRedis(flags);
    return newClient();
}

void expectRefusal(const char *flags, const char *mention) {
    Process first = setServerAside();
    launch("0", withRedisPort(0, flags), &serverLimits);
    waitForExit(&server, settings.patience);
    const char *output = processOutput(&server), *error = strstr(output, "error: ");
    if (exitCode(&server) != 1 || !error || !strstr(error, mention) ||
        strchr(error, '\n') != output + strlen(output) - 1)
        fail("With %s, it should exit with status 1, after one error line that holds %s.", flags,
             quoteText(mention));
    freeProcess(&server);
    server = first;
    serverPid = first.pid;
}
