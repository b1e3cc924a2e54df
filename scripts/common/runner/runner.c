#include "runner.h"

#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FAILED = 42, SKIPPED }; /* exit statuses that no sanitizer uses */

Suite suite = {.noteLabel = "this tests", .nameSuffix = "", .hungSeconds = 120};

static Test *tests, **lastLink = &tests;
static const Test *current;
static char currentName[128];
static int passes, failures, skips;
static FILE *explanation; /* the test writes it, and the runner prints it under the verdict */
static uint64_t randomState = 1;

void addTest(Test *test) {
    *lastLink = test;
    lastLink = &test->next;
}

size_t randomBelow(size_t limit) {
    randomState = randomState * 6364136223846793005U + 1442695040888963407U;
    return (randomState >> 33) % limit;
}

/* Not exit(), or a sanitizer would add all that the test abandons as leaks. */
static _Noreturn void endTest(int status) {
    fflush(stdout);
    _exit(status);
}

void failAt(const char *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    if (place && current->note) printf("\n%s: %s", suite.noteLabel, current->note);
    printf("\nsee %s\n", place && *place ? place : current->file);
    if (suite.afterFailure) suite.afterFailure();
    endTest(FAILED);
}

void skipTest(const char *reason) {
    puts(reason);
    endTest(SKIPPED);
}

static _Noreturn void runInChild(const char *folder) {
    dup2(fileno(explanation), STDOUT_FILENO);
    dup2(fileno(explanation), STDERR_FILENO);
    alarm(suite.hungSeconds);
    expectEqual(chdir(folder), 0);
    if (suite.beforeTest) suite.beforeTest();
    current->run();
    if (suite.afterTest) suite.afterTest();
    exit(0);
}

static void removeFolder(const char *folder) {
    DIR *entries = opendir(folder);
    if (!entries) return;
    for (struct dirent *entry; (entry = readdir(entries));)
        if (unlinkat(dirfd(entries), entry->d_name, 0) == -1 && entry->d_name[0] != '.')
            unlinkat(dirfd(entries), entry->d_name, AT_REMOVEDIR);
    closedir(entries);
    rmdir(folder);
}

static void printVerdict(int status) {
    bool skipped = WIFEXITED(status) && WEXITSTATUS(status) == SKIPPED;
    ++*(skipped ? &skips : status ? &failures : &passes);
    printf("%-6s%s%s\n", skipped ? "skip" : status ? "FAIL" : "ok", currentName, suite.nameSuffix);
    if (WIFSIGNALED(status))
        printf("      expected the test to end, but it %s: %s\n      see %s%s\n",
               WTERMSIG(status) == SIGALRM ? "hung" : "crashed", strsignal(WTERMSIG(status)),
               current->file,
               WTERMSIG(status) == SIGALRM ? "" : ", and add SANITIZE=1 for the line");
    rewind(explanation);
    for (char line[2048]; fgets(line, sizeof line, explanation);) printf("      %s", line);
}

static void runCurrent(void) {
    const char *parent = getenv("TMPDIR");
    char folder[1024];
    snprintf(folder, sizeof folder, "%s/test-XXXXXX", parent && *parent ? parent : "/tmp");
    fflush(stdout);
    pid_t child = (explanation = tmpfile()) && mkdtemp(folder) ? fork() : -1;
    if (child == 0) runInChild(folder);
    int status;
    if (child == -1 || waitpid(child, &status, 0) == -1) {
        perror("cannot run a test");
        exit(2);
    }
    printVerdict(status);
    fclose(explanation);
    removeFolder(folder);
}

static void runNamed(const char *name) {
    int before = passes + failures + skips;
    for (current = tests; current; current = current->next) {
        const char *slash = strrchr(current->file, '/'), *file = slash ? slash + 1 : current->file;
        int length = (int)strcspn(file, ".");
        snprintf(currentName, sizeof currentName, "%.*s/%s", length, file, current->name);
        if (!strcmp(name, "--list")) puts(currentName);
        if (!*name || !strcmp(name, currentName) || (!strncmp(name, file, length) && !name[length]))
            runCurrent();
    }
    if (!strcmp(name, "--list")) exit(0);
    if (passes + failures + skips > before) return;
    printf("FAIL  there is no test or group '%s'\n", name);
    failures++;
}

int runTests(int count, char **names) {
    const char *seed = getenv("SEED");
    if (seed) randomState = strtoull(seed, NULL, 10);
    if (count == 0) runNamed("");
    for (int i = 0; i < count; i++) runNamed(names[i]);
    printf("%d passed, %d failed", passes, failures);
    if (skips) printf(", %d skipped", skips);
    putchar('\n');
    return failures > 0;
}
