#include "harness.h"
#include "../common/report.h"

#include <dirent.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define HUNG_SECONDS 120
enum { FAILED = 42, SKIPPED }; /* exit statuses that no sanitizer uses */

void (*afterTest)(void), (*afterFailure)(void);

static Test *tests, **lastLink = &tests;
static const Test *current;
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
    printf("\nthis tests: %s\nsee %s\n", current->rule, place ? place : current->file);
    if (afterFailure) afterFailure();
    endTest(FAILED);
}

void skipTest(const char *reason) {
    puts(reason);
    endTest(SKIPPED);
}

static const char *groupOf(const Test *test) {
    const char *slash = strrchr(test->file, '/'), *file = slash ? slash + 1 : test->file;
    return formatText("%.*s", (int)strcspn(file, "."), file);
}

static const char *nameOf(const Test *test) {
    return formatText("%s/%s", groupOf(test), test->name);
}

static _Noreturn void runInChild(const char *folder) {
    dup2(fileno(explanation), STDOUT_FILENO);
    dup2(fileno(explanation), STDERR_FILENO);
    alarm(HUNG_SECONDS);
    expectEqual(chdir(folder), 0);
    current->run();
    if (afterTest) afterTest();
    exit(0);
}

static void removeFolder(const char *folder) {
    DIR *entries = opendir(folder);
    if (!entries) return;
    for (struct dirent *entry; (entry = readdir(entries));)
        if (entry->d_name[0] != '.') remove(formatText("%s/%s", folder, entry->d_name));
    closedir(entries);
    rmdir(folder);
}

static void printVerdict(int status) {
    if (WIFSIGNALED(status))
        reportFail("%s %s", nameOf(current), WTERMSIG(status) == SIGALRM ? "hung" : "crashed");
    else if (WEXITSTATUS(status) == SKIPPED)
        reportSkip("%s", nameOf(current));
    else
        report(status == 0, "%s", nameOf(current));
    rewind(explanation);
    for (char line[2048]; fgets(line, sizeof line, explanation);) printf("      %s", line);
}

static _Noreturn void dieCannotRun(void) {
    perror("cannot run a test");
    exit(2);
}

static void runCurrent(void) {
    const char *parent = getenv("TMPDIR");
    char folder[1024];
    snprintf(folder, sizeof folder, "%s/redis-test-XXXXXX", parent && *parent ? parent : "/tmp");
    explanation = tmpfile();
    if (!explanation || !mkdtemp(folder)) dieCannotRun();
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) runInChild(folder);
    int status;
    if (child == -1 || waitpid(child, &status, 0) == -1) dieCannotRun();
    printVerdict(status);
    fclose(explanation);
    removeFolder(folder);
}

static void runNamed(const char *name) {
    int count = 0;
    for (current = tests; current; current = current->next) {
        if (name && strcmp(name, groupOf(current)) != 0 && strcmp(name, nameOf(current)) != 0)
            continue;
        runCurrent();
        count++;
    }
    if (count == 0) reportFail("there is no test or group '%s': --list names them", name);
}

int runTests(int count, char **names) {
    const char *seed = getenv("SEED");
    if (seed) randomState = strtoull(seed, NULL, 10);
    if (count == 0) runNamed(NULL);
    for (int i = 0; i < count; i++) runNamed(names[i]);
    return reportTotals();
}

void listTests(void) {
    for (const Test *test = tests; test; test = test->next) puts(nameOf(test));
}
