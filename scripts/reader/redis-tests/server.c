#include "server.h"

#include <signal.h>
#include <stdio.h>

#define SHOWN_OUTPUT 600

const char *serverPath;
ProcessOptions serverLimits;
int echoPort, redisPort;
static bool endExpected;

static void showServer(void) {
    const char *report = findSanitizerReport(&server);
    const char *output = report ? report : processOutput(&server);
    size_t length = strlen(output);
    bool cut = !report && length > SHOWN_OUTPUT;
    printf("the server %s, and printed:\n", describeExit(&server));
    printf("%s%.4000s\n", cut ? "..." : "", cut ? output + length - SHOWN_OUTPUT : output);
}

static void stopIfLeftRunning(void) {
    if (!endExpected) stopServer();
}

static void launch(const char *flags) {
    char text[1024];
    snprintf(text, sizeof text, "%s", flags);
    const char *words[64] = {strtok(text, " ")};
    for (int i = 0; words[i]; i++) words[i + 1] = strtok(NULL, " ");
    launchServer(FLAGS(serverPath), FLAGS("--port", "0", "--redis-port", "0"), words,
                 &serverLimits);
}

const char *expectPrinted(const char *text) {
    WAIT_UNTIL(!isRunning(&server) || strstr(processOutput(&server), text), PATIENCE);
    const char *found = strstr(processOutput(&server), text);
    if (!found) fail("expected the server to print %s", quoteText(text));
    return found;
}

void expectNotPrinted(const char *text) {
    const char *found = strstr(processOutput(&server), text);
    if (found) fail("the server must not print %s, but did: %s", quoteText(text), quoteText(found));
}

/* The port is the last word of the line. */
static int portAfter(const char *text) {
    const char *port = strchr(expectPrinted(text) + 1, '\n');
    expectTrue(port != NULL);
    while (port[-1] >= '0' && port[-1] <= '9') port--;
    return atoi(port);
}

void startServer(const char *flags) {
    suite.afterTest = stopIfLeftRunning;
    suite.afterFailure = showServer;
    endExpected = false;
    launch(flags);
    echoPort = portAfter("\nEcho on ");
    redisPort = portAfter("\nRedis on ");
}

void startWithLog(const char *flags) {
    startServer(formatText("--appendonly yes %s", flags));
    expectPrinted("Loaded ");
}

void expectCleanExit(void) {
    endExpected = true;
    waitForExit(&server, PATIENCE);
    if (exitCode(&server) != 0 || findSanitizerReport(&server))
        fail("expected the server to exit with status 0, and no report from a sanitizer");
}

void stopServer(void) {
    if (!isRunning(&server)) fail("expected the server to be running still");
    signalServer(SIGTERM);
    expectCleanExit();
}

void killServer(void) {
    endExpected = true;
    expectTrue(endServer(SIGKILL, PATIENCE) != -1);
}

void expectRefusal(const char *flags, const char *mention) {
    Process first = server;
    server = (Process){0};
    launch(flags);
    Process refused = server;
    server = first;
    serverPid = first.pid;
    waitForExit(&refused, PATIENCE);
    const char *output = processOutput(&refused), *error = strstr(output, "error: ");
    if (exitCode(&refused) != 1 || !error || !strstr(error, mention) ||
        strchr(error, '\n') != output + strlen(output) - 1)
        fail("started with %s\nexpected status 1 after one error line that holds %s\n"
             "but it %s, and printed:\n%.2000s",
             flags, quoteText(mention), describeExit(&refused), output);
    freeProcess(&refused);
}
