#include "runner.h"

#include "../report.h"

#include <fcntl.h>
#include <fnmatch.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FAILED = 42, SKIPPED }; /* exit statuses that no sanitizer uses */
enum { MAX_RUNS = 1024 };

typedef struct Run {
    const Test *test;
    pid_t pid; /* 0 again once it has ended */
    int status;
} Run;

Suite suite = {.noteLabel = "this tests",
               .nameSuffix = "",
               .whenHung = "expected the test to end, but it hung",
               .hungSeconds = 120,
               .jobs = 1};
Test *allTests;
const Test *currentTest;
char testFolder[1024];

static Run runs[MAX_RUNS];
static int runCount, lifeline;
static pid_t janitor;
static char suiteFolder[960];
static uint64_t randomState = 1;

static _Noreturn void giveUp(const char *what) {
    perror(what);
    exit(2);
}

static const char *nameInGroup(const Test *test) {
    const char *slash = strrchr(test->file, '/'), *file = slash ? slash + 1 : test->file;
    char name[128];
    snprintf(name, sizeof name, "%.*s/%s", (int)strcspn(file, "."), file, test->name);
    return strdup(name);
}

static bool comesBefore(const Test *first, const Test *second) {
    int order = strcmp(first->file, second->file);
    return order < 0 || (order == 0 && first->line < second->line);
}

void addTest(Test *test) {
    if (test->kind == IN_GROUP) test->name = nameInGroup(test);
    Test **link = &allTests;
    while (*link && comesBefore(*link, test)) link = &(*link)->next;
    test->next = *link;
    *link = test;
}

void chooseTest(const Test *test) {
    if (runCount == MAX_RUNS) exit(!reportFail("more than %d tests are named", MAX_RUNS));
    runs[runCount++].test = test;
}

bool chooseNamed(const char *pattern) {
    int before = runCount;
    size_t length = strlen(pattern);
    for (const Test *test = allTests; test; test = test->next) {
        bool isInGroup = !strncmp(test->name, pattern, length) && test->name[length] == '/';
        if (isInGroup || fnmatch(pattern, test->name, 0) == 0) chooseTest(test);
    }
    return runCount > before;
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
    char problem[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(problem, sizeof problem, format, arguments);
    va_end(arguments);
    const char *where = place && *place ? place : currentTest->file;
    if (suite.explain)
        suite.explain(where, problem);
    else if (place && currentTest->note)
        printf("%s\n%s: %s\nsee %s\n", problem, suite.noteLabel, currentTest->note, where);
    else
        printf("%s\nsee %s\n", problem, where);
    endTest(FAILED);
}

void skipTest(const char *reason) {
    if (*reason) puts(reason);
    endTest(SKIPPED);
}

/* A shell waits for our end of a pipe to close, as it does however we end. Then it ends the tests,
 * which are in its process group, and removes their folders. */
static void startJanitor(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(suiteFolder, sizeof suiteFolder, "%s/test-XXXXXX",
             parent && *parent ? parent : "/tmp");
    int ends[2];
    if (!mkdtemp(suiteFolder) || pipe(ends) == -1) giveUp(suiteFolder);
    lifeline = ends[1];
    fcntl(lifeline, F_SETFD, FD_CLOEXEC);
    if ((janitor = fork()) == -1) giveUp("fork");
    setpgid(janitor, 0); /* on both sides, because either may run first */
    if (janitor == 0) {
        dup2(ends[0], STDIN_FILENO);
        const char *script = "trap '' HUP TERM; read line; kill 0; rm -rf \"$0\" 2>/dev/null";
        execl("/bin/sh", "sh", "-c", script, suiteFolder, (char *)NULL);
        _exit(127);
    }
    close(ends[0]);
}

static _Noreturn void runHere(const Run *run) {
    currentTest = run->test;
    snprintf(testFolder, sizeof testFolder, "%s/%d", suiteFolder, (int)(run - runs));
    if (mkdir(testFolder, 0700) == -1) giveUp(testFolder);
    if (suite.beforeTest) suite.beforeTest();
    if (currentTest->kind == IN_GROUP && chdir(testFolder) == -1) giveUp(testFolder);
    currentTest->run();
    if (suite.afterTest) suite.afterTest();
    exit(0);
}

/* The test writes there, and the runner prints it under the verdict. */
static const char *outputPath(const Run *run) {
    static char path[1024];
    snprintf(path, sizeof path, "%s/%d.txt", suiteFolder, (int)(run - runs));
    return path;
}

static void startRun(Run *run) {
    fflush(stdout);
    if ((run->pid = fork()) == -1) giveUp("fork");
    setpgid(run->pid, janitor);
    if (run->pid != 0) return;
    close(lifeline);
    signal(SIGTERM, SIG_DFL);
    if (!freopen(outputPath(run), "a", stdout)) giveUp(outputPath(run));
    dup2(fileno(stdout), STDERR_FILENO);
    alarm(suite.hungSeconds);
    runHere(run);
}

static void awaitAnyRun(void) {
    int status;
    pid_t pid = wait(&status);
    if (pid == -1) giveUp("wait");
    FOR_EACH(run, runs) {
        if (run->pid == pid) *run = (Run){run->test, 0, status};
    }
}

static void printOutput(const Run *run) {
    int signalNumber = WIFSIGNALED(run->status) ? WTERMSIG(run->status) : 0;
    if (signalNumber == SIGALRM)
        printf("      %s\n      see %s\n", suite.whenHung, run->test->file);
    else if (signalNumber)
        printf("      expected the test to end, but it crashed: %s\n"
               "      see %s, and add SANITIZE=1 for the line\n",
               strsignal(signalNumber), run->test->file);
    FILE *output = fopen(outputPath(run), "r");
    for (char line[4096]; output && fgets(line, sizeof line, output);) printf("      %s", line);
    if (output) fclose(output);
}

/* Returns whether to go on. */
static bool reportRun(const Run *run) {
    const Test *test = run->test;
    bool skipped = WIFEXITED(run->status) && WEXITSTATUS(run->status) == SKIPPED;
    Verdict verdict = skipped ? VERDICT_SKIP : run->status ? VERDICT_FAIL : VERDICT_PASS;
    if (test->isNote)
        printf("note  %-20s %s\n", test->name, test->summary);
    else if (test->kind == IN_GROUP)
        reportAs(verdict, "%s%s", test->name, suite.nameSuffix);
    else
        reportAs(verdict, "%-20s %s", test->name, test->summary);
    if (test->isNote && verdict == VERDICT_FAIL)
        puts("      It could not be shown on this server.");
    else
        printOutput(run);
    return verdict != VERDICT_FAIL || test->isNote || !(suite.failFast || test->isGate);
}

int runChosen(void) {
    const char *seed = getenv("SEED");
    if (seed) randomState = strtoull(seed, NULL, 10);
    signal(SIGCHLD, SIG_DFL); /* if it came to us ignored, no test could be waited for */
    startJanitor();
    if (suite.withoutFork) runHere(runs);
    int started = 0, running = 0, reported = 0;
    while (reported < runCount) {
        if (reported < started && runs[reported].pid == 0) {
            if (!reportRun(&runs[reported++])) break;
        } else if (started < runCount && running < suite.jobs) {
            startRun(&runs[started++]);
            running++;
        } else {
            awaitAnyRun();
            running--;
        }
    }
    close(lifeline);
    while (wait(NULL) != -1) continue;
    if (reported < runCount) printf("Stopped here, with %d more to check.\n", runCount - reported);
    return reportTotals();
}

int runTests(int count, char **patterns) {
    if (count == 1 && !strcmp(*patterns, "--list")) {
        for (const Test *test = allTests; test; test = test->next) puts(test->name);
        return 0;
    }
    if (count == 0) chooseNamed("*");
    for (int i = 0; i < count; i++)
        if (!chooseNamed(patterns[i])) reportFail("there is no test or group '%s'", patterns[i]);
    return runChosen();
}
