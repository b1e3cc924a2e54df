#include "server.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

#define SHOWN_OUTPUT 600

const char *serverPath;
Process server;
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

static void launch(Process *process, const char *flags) {
    char words[1024];
    snprintf(words, sizeof words, "--port 0 --redis-port 0 %s", flags);
    const char *argv[64] = {serverPath};
    size_t count = 1;
    for (char *word = strtok(words, " "); word; word = strtok(NULL, " ")) argv[count++] = word;
    startProcess(process, argv, &serverLimits);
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
    afterTest = stopIfLeftRunning;
    afterFailure = showServer;
    endExpected = false;
    freeProcess(&server);
    launch(&server, flags);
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
    signalProcess(&server, SIGTERM);
    expectCleanExit();
}

void killServer(void) {
    endExpected = true;
    signalProcess(&server, SIGKILL);
    expectTrue(waitForExit(&server, PATIENCE));
}

void freezeServer(void) {
    signalProcess(&server, SIGSTOP);
    siginfo_t stop;
    waitid(P_PID, server.pid, &stop, WSTOPPED | WEXITED | WNOWAIT);
}

void thawServer(void) {
    sleepSeconds(0.02); /* on some systems, loopback delivers a little after send() returns */
    signalProcess(&server, SIGCONT);
}

void expectRefusal(const char *flags, const char *mention) {
    Process refused;
    launch(&refused, flags);
    waitForExit(&refused, PATIENCE);
    const char *output = processOutput(&refused), *error = strstr(output, "error: ");
    if (exitCode(&refused) != 1 || !error || !strstr(error, mention) ||
        strchr(error, '\n') != output + strlen(output) - 1)
        fail("started with %s\nexpected status 1 after one error line that holds %s\n"
             "but it %s, and printed:\n%.2000s",
             flags, quoteText(mention), describeExit(&refused), output);
    freeProcess(&refused);
}
