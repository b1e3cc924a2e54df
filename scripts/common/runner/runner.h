/* How a test in C is written and run: of the loop, of a part of Redis, or of a whole server.
 * Each runs in a process of its own. It passes by returning, and need free nothing. */
#ifndef RUNNER_H
#define RUNNER_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(item, array)                                                                      \
    for (__typeof__(&(array)[0]) item = (array); item < (array) + COUNT_OF(array);                 \
         item++) /* NOLINT */

typedef enum TestKind {
    PROMISE,    /* any server must keep it, from `stage` on */
    BOOK_ONLY,  /* the same, but only with --strict */
    ENDING,     /* the failure that `stage` ends on: a note, which only --strict insists on */
    ON_REQUEST, /* runs only when it is named */
    IN_GROUP,   /* made by TEST */
} TestKind;

typedef struct Test {
    const char *name;
    TestKind kind;
    int stage;
    const char *summary, *note, *file;
    int line;
    void (*run)(void);
    bool isNote; /* shown, and not judged */
    bool isGate; /* if it fails, the rest would only repeat it */
    struct Test *next;
} Test;

/* In aof.c, TEST(onlyChanges, "...") defines aof/onlyChanges, of the group aof. It runs in
 * testFolder. A failure prints the note, unless that is NULL. */
#define TEST(name, note) DEFINE_TEST(__LINE__, #name, IN_GROUP, 0, "", note)
/* One that a reader meets by name and summary. It runs where they are, as their server expects. */
#define CHECK(name, kind, stage, summary) DEFINE_TEST(__LINE__, name, kind, stage, summary, NULL)

#define DEFINE_TEST(line, ...) DEFINE_TEST_AT(line, __VA_ARGS__)
#define DEFINE_TEST_AT(line, ...)                                                                  \
    static void testAtLine##line(void);                                                            \
    __attribute__((constructor)) static void addTestAtLine##line(void) {                           \
        static Test test = {__VA_ARGS__, __FILE__, line, .run = testAtLine##line};                 \
        addTest(&test);                                                                            \
    }                                                                                              \
    static void testAtLine##line(void)

void addTest(Test *test);
extern Test *allTests; /* by file name, and then by line */
extern const Test *currentTest;
extern char testFolder[1024]; /* empty at first, and removed however the run ends */

/* A `place` of "" is the test as a whole. NULL is a failure that its note does not explain. */
_Noreturn void failAt(const char *place, const char *format, ...) PRINTF_LIKE(2);
#define fail(...) failAt("", __VA_ARGS__)
_Noreturn void skipTest(const char *reason);

/* For main to change. The hooks are optional, and run in the test's process. */
typedef struct Suite {
    const char *noteLabel, *nameSuffix, *whenHung;
    unsigned hungSeconds;
    int jobs;
    bool failFast;
    bool withoutFork; /* for a debugger: the first test runs in this very process */
    void (*beforeTest)(void), (*afterTest)(void);
    void (*explain)(const char *place, const char *problem); /* instead of the runner's words */
} Suite;

extern Suite suite;

/* A pattern is a group, or a name that may hold a *. Returns false if no test has it. */
bool chooseNamed(const char *pattern);
void chooseTest(const Test *test);
/* Each reports in the order of choosing, and returns the status to exit with. */
int runChosen(void);
int runTests(int count, char **patterns); /* with none, all run; --list names them */

/* From 0 to limit - 1. The same sequence on every system, unless $SEED chooses another. */
size_t randomBelow(size_t limit);

#endif
