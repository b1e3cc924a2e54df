#include "diagnosis.h"

#include "watch.h"

static const char *lastLines(const char *text, int count) {
    const char *start = text + strlen(text);
    if (start > text) start--;
    while (start > text && (start[-1] != '\n' || --count > 0)) start--;
    return start;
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

/* How the server died says more than what the check was doing at the time. */
static const char *likelyCause(void) {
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
    return currentCause;
}

void explainFailure(const char *place, const char *problem) {
    if (*problem) printField("While:", currentStep);
    printField("Problem:", problem);
    waitForExit(&server, 0.1); /* a dying server's sockets close just before it can be reaped */
    if (server.pid && !isRunning(&server)) printField("The server:", describeExit(&server));
    if (server.pid && isRunning(&server) && !WAIT_UNTIL(serverIsAsleep(), 0.5))
        printField("The server:", "is busy, and does not go to sleep. Look for a loop that never "
                                  "ends. If it is only slow, add CHECK_FLAGS='--patience 20'.");
    const char *sanitizerReport = findSanitizerReport(&server);
    if (sanitizerReport)
        printOutput(sanitizerReport, 25);
    else
        printOutput(lastLines(processOutput(&server), 4), 4);
    printField("Likely cause:", likelyCause());
    const char *flag = flagMaybeIgnored();
    if (flag)
        printField("Or else:",
                   formatText("It ignores %s, as it does flags that it does not know.", flag));
    if (currentTest->note) printField("This tests:", currentTest->note);
    if (isBookTest()) printField("See:", place);
    freeProcess(&server);
}
