#include "check.h"

#include <signal.h>
#include <stdio.h>

int serverPort;
static char firstFlag[64];

void launch(const char *port, const char *const flags[], const ProcessOptions *options) {
    launchServer((const char *const *)settings.command,
                 FLAGS("--port", port, settings.hasRedisPort ? "--redis-port" : NULL, "0",
                       settings.needsOtherFolder ? "--dir" : NULL, "/"),
                 flags, options);
}

bool tryStartServer(const char *const flags[], const ProcessOptions *options) {
    /* Twice, because another program can take the port between our choosing and its binding. */
    for (int attempt = 0; attempt < 2; attempt++) {
        serverPort = freePort();
        launch(formatText("%d", serverPort), flags, options);
        if (waitUntilListening(&server, serverPort, 2 * settings.patience)) {
            serverPid = innermostProcess(&server);
            return true;
        }
        if (isRunning(&server)) break;
    }
    return false;
}

void startServerWith(const char *const flags[], const ProcessOptions *options) {
    if (flags)
        step(formatText("starting the server with %s", flags[0]),
             formatText("It does not take %s yet, which this check needs.", flags[0]));
    else
        step("starting the server",
             "The checker runs your command with `--port N` added, and expects a listener on "
             "127.0.0.1 at that port. In SERVER=, write a program in this folder as ./name, and "
             "make it executable with chmod +x.");
    firstFlag[0] = '\0';
    if (!tryStartServer(flags, options)) {
        if (!onLinux() && !isRunning(&server))
            note("On this system the checker finds the listener by connecting and leaving at once. "
                 "A server that cannot outlive such a client fails here too.");
        if (!flags && exitCode(&server) > 0 && exitCode(&server) < 126 && *processOutput(&server))
            step("starting the server with --port N added", "See what it printed.");
        fail("Nothing listened on port %d.", serverPort);
    }
    if (flags && flags[0]) snprintf(firstFlag, sizeof firstFlag, "%s", flags[0]);
}

const char *flagMaybeIgnored(void) {
    return firstFlag[0] && tryStartServer(FLAGS("--no-such-flag", "1"), NULL) ? firstFlag : NULL;
}

void startServer(const char *const flags[]) {
    startServerWith(flags, NULL);
}

void releaseServer(void) {
    if (findSanitizerReport(&server)) fail("A sanitizer reported an error.");
    freeProcess(&server);
}

void stopServer(void) {
    if (!server.pid) return;
    if (!isRunning(&server)) fail("The server did not outlive the check.");
    step("stopping the server with SIGTERM, after the check itself had passed",
         "Stopping trips over something that the check's clients left behind.");
    bool mustExitCleanly = settings.strict && settings.stage >= 5;
    /* Leaks are reported on the way out, so a sanitized server gets time to leave. */
    double grace = mustExitCleanly || serverIsSanitized() ? settings.patience : 0.2;
    if (endServer(SIGTERM, grace) != 0 && mustExitCleanly) fail("It should exit with status 0.");
    releaseServer();
}
