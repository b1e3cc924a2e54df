/* Usage: tests [NAME...]. Runs those tests, or all, and prints a verdict for each. */
#include "harness.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define PATIENCE_SECONDS 10
#define VERDICT_PRINTED 42 /* an exit status that no sanitizer uses */

static Test *tests, **lastLink = &tests;
static const Test *current;
static char currentName[128];

void addTest(Test *test) {
    *lastLink = test;
    lastLink = &test->next;
}

/* A test's likely cause explains its own expectations, which have a place. It says nothing of a
 * crash, a hang, or a loop that the spy had to stop. */
static void printFailure(const char *place, const char *complaint) {
    printf("FAIL  %s (%s)\n      %s\n", currentName, aeGetApiName(), complaint);
    if (place && current->likelyCause) printf("      likely cause: %s\n", current->likelyCause);
    printf("      see %s\n", place ? place : current->file);
}

void failAt(const char *place, const char *format, ...) {
    char complaint[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    printFailure(place, complaint);
    _exit(VERDICT_PRINTED); /* not exit(), or a sanitizer would add the abandoned loop as a leak */
}

void skipTest(const char *reason) {
    printf("skip  %s (%s): %s\n", currentName, aeGetApiName(), reason);
    _exit(VERDICT_PRINTED);
}

static void runInChild(void) {
    alarm(PATIENCE_SECONDS);
    loop = aeCreateEventLoop(SET_SIZE);
    expectTrue(loop != NULL);
    current->run();
    if (loop) aeDeleteEventLoop(loop);
    exit(0);
}

static const char *describeDeath(int status) {
    static char text[128];
    if (!WIFSIGNALED(status)) return "expected a clean exit, got an error: see the report above";
    if (WTERMSIG(status) == SIGALRM) return "expected the test to end, but it hung";
    snprintf(text, sizeof text, "expected the test to end, but it crashed: %s",
             strsignal(WTERMSIG(status)));
    return text;
}

static void runCurrent(void) {
    pid_t child = fork();
    if (child == 0) runInChild();
    int status;
    if (child == -1 || waitpid(child, &status, 0) == -1) {
        perror("cannot run a test");
        exit(1);
    }
    if (status == 0)
        printf("ok    %s (%s)\n", currentName, aeGetApiName());
    else if (!WIFEXITED(status) || WEXITSTATUS(status) != VERDICT_PRINTED)
        printFailure(NULL, describeDeath(status));
}

/* `wanted` is a test, a group, or NULL for all. Returns how many tests it names. */
static int runTests(const char *wanted) {
    int count = 0;
    for (current = tests; current; current = current->next) {
        const char *slash = strrchr(current->file, '/'), *file = slash ? slash + 1 : current->file;
        char group[64];
        snprintf(group, sizeof group, "%.*s", (int)strcspn(file, "."), file);
        snprintf(currentName, sizeof currentName, "%s/%s", group, current->name);
        if (wanted && strcmp(wanted, group) != 0 && strcmp(wanted, currentName) != 0) continue;
        runCurrent();
        count++;
    }
    return count;
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc == 1) runTests(NULL);
    for (int i = 1; i < argc; i++)
        if (runTests(argv[i]) == 0) printf("FAIL  there is no test '%s'\n", argv[i]);
    return 0; /* run.sh counts the verdicts */
}
