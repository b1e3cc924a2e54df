#include "diagnosis.h"

#include "watch.h"

#include <fnmatch.h>

enum { SHOWN_LINES = 4 };

void (*afterDiagnosis)(void);

static const char *lastLines(const char *text, int count) {
    const char *start = text + strlen(text);
    if (start > text) start--;
    while (start > text && (start[-1] != '\n' || --count > 0)) start--;
    return start;
}

/* Go, Rust and Java say why they crash first, and then list the calls that led there. */
static const char *tellingLines(const char *output) {
    const char *crash = strstr(output, "panic");
    if (!crash) crash = strstr(output, "Exception in thread");
    if (!crash) return lastLines(output, SHOWN_LINES);
    while (crash > output && crash[-1] != '\n') crash--;
    return crash;
}

static void printOutput(const char *text, int maxLines) {
    for (const char *label = "It printed:"; *text && maxLines-- > 0; label = "") {
        int length = (int)strcspn(text, "\n");
        printf("%-*s| ", LABEL_WIDTH, label);
        /* A server may log what it was sent, and we send bytes that would upset a terminal. */
        for (int i = 0; i < length && i < 200; i++)
            putchar((unsigned char)text[i] < ' ' || (unsigned char)text[i] > '~' ? '?' : text[i]);
        putchar('\n');
        text += length + (text[length] == '\n');
    }
}

static bool hasCrlf(const char *path) {
    char line[256] = "";
    FILE *file = fopen(path, "r");
    bool has = file && fgets(line, sizeof line, file) && strstr(line, "\r\n");
    if (file) fclose(file);
    return has;
}

static const char *faultOfCommand(void) {
    const char *program = settings.command[0], *name = strrchr(program, '/');
    bool isShell = !fnmatch("*sh", program, 0) && !strchr(name ? name : program, '.');
    const char *script = isShell && settings.command[1] ? settings.command[1] : program;
    if (!name && exitCode(&server) == 127 && access(program, F_OK) == 0)
        return formatText("Write a program in this folder as ./%s.", program);
    if (name && access(program, F_OK) == 0 && access(program, X_OK) != 0)
        return formatText("It is not executable. Run: chmod +x %s", program);
    if (!hasCrlf(script)) return NULL;
    return formatText("%s has Windows line ends (CRLF). Save it with LF.", script);
}

/* Each of these three says what it sees, and returns the cause if that shows it. Else NULL. */
static const char *observeExit(void) {
    printField("The server:", describeExit(&server));
    if (serverHasListened && exitCode(&server) != 127) return NULL;
    if (faultOfCommand()) return faultOfCommand();
    if (exitCode(&server) == 127) return "";
    if (strstr(processOutput(&server), strerror(EINVAL)))
        return "That is EINVAL. From bind(), it means that the socket is bound already, or that "
               "the address's size is wrong.";
    return NULL;
}

static const char *observeListener(void) {
    TcpSocket found;
    if (!onLinux() || !serverPort) return NULL;
    if (findListener(server.pid, serverPort, &found)) {
        if (!strstr(" 127.0.0.1 0.0.0.0 :: ::ffff:127.0.0.1 ", formatText(" %s ", found.address)) &&
            !strstr(currentStep, "--bind")) {
            printField("The server:", formatText("listens on %s only", found.address));
            return "Listen on 127.0.0.1, given as a number: a name may stand for another address.";
        }
        return NULL;
    }
    int swapped = (serverPort >> 8 | serverPort << 8) & 0xffff;
    if (findListener(server.pid, swapped, &found)) {
        printField("The server:", formatText("listens on port %d, which is %d with its two bytes "
                                             "swapped",
                                             swapped, serverPort));
        return "The port must be in network byte order: pass it through htons(), once.";
    }
    if (serverHasListened) return NULL;
    if (findListener(server.pid, 0, &found)) {
        printField("The server:", formatText("listens on port %d instead", found.port));
        return faultOfCommand() ? faultOfCommand() : USE_THE_PORT;
    }
    if (!holdsSocket(innermostProcess(&server))) return NULL;
    printField("The server:", "has a socket, but it is not listening");
    return "Call bind() and then listen(), and check what each returns.";
}

static const char *observeWork(void) {
    if (lastSilence.isUnaccepted) printField("The server:", "has not accepted this client");
    if (!lastSilence.isUnaccepted && lastSilence.unread)
        printField("The server:", "has not read all that this client sent");
    if (!WAIT_UNTIL(serverIsAsleep(), 0.3)) {
        printField("The server:", "is busy, and does not go to sleep. Look for a loop that never "
                                  "ends. If it is only slow, add CHECK_FLAGS='--patience 20'.");
        return NULL;
    }
    const char *call = sleepingCall(serverPid);
    if (!*call || (serverHasListened && lastSilence.seconds == 0)) return NULL;
    printField(threadCount(serverPid) > 1 ? "Main thread:" : "The server:",
               formatText("sleeps in %s", call));
    /* A runtime's first thread may do nothing but wait for the one that runs the program. */
    if (strcmp(call, "pthread_join()") != 0 || !lastSilence.isUnaccepted ||
        threadCount(serverPid) > 2)
        return NULL;
    return "pthread_join() waits until the thread ends, and meanwhile nobody calls accept(). Do "
           "not wait for a client's thread.";
}

/* How the server died says more than what the check was doing at the time. */
static const char *causeOfDeath(void) {
    int code = exitCode(&server);
    if (findSanitizerReport(&server))
        return "See the sanitizer's report. The first line that names your file is the place.";
    if (code == 128 + SIGPIPE)
        return "Writing to a client that has gone raises SIGPIPE, which kills a process. Call "
               "signal(SIGPIPE, SIG_IGN) at start-up, and treat EPIPE as the client leaving.";
    const char *output = processOutput(&server);
    bool heapIsDamaged =
        code == 128 + SIGABRT && (strstr(output, "free") || strstr(output, "corrupt"));
    if (code == 128 + SIGSEGV || code == 128 + SIGBUS || heapIsDamaged)
        return "A memory error, such as using a client after freeing it. Build with "
               "-fsanitize=address (SANITIZE=1) and check again to see the line.";
    return code == 128 + SIGABRT || code == 128 + SIGFPE || code == 128 + SIGILL ? "" : NULL;
}

static const char *observe(void) {
    if (!server.pid) return NULL;
    const char *cause = isRunning(&server) ? observeListener() : observeExit();
    if (!cause && isRunning(&server)) cause = observeWork();
    return causeOfDeath() ? causeOfDeath() : cause;
}

void explainFailure(const char *place, const char *problem) {
    waitForExit(&server, 0.1); /* a dying server's sockets close just before it can be reaped */
    if (strstr(problem, "keeps running") && !isRunning(&server)) {
        problem = "The server was too slow to end.";
        blame("If the machine is busy, add CHECK_FLAGS='--patience 20'.");
    }
    if (*problem) printField("While:", currentStep);
    printField("Problem:", problem);
    const char *seen = observe();
    const char *sanitizerReport = findSanitizerReport(&server);
    if (sanitizerReport)
        printOutput(sanitizerReport, 25);
    else
        printOutput(tellingLines(processOutput(&server)), SHOWN_LINES);
    printField("Likely cause:", seen ? seen : currentCause);
    if (afterDiagnosis) afterDiagnosis();
    const char *flag = seen ? NULL : flagMaybeIgnored();
    if (flag)
        printField("Or else:",
                   formatText("It ignores %s, as it does flags that it does not know.", flag));
    if (currentTest->note) printField("This tests:", currentTest->note);
    if (isBookTest()) printField("See:", place);
    freeProcess(&server);
}
