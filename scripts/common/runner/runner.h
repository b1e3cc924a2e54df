/* How a test in C is written and run, whether of the loop or of the Redis. */
#ifndef RUNNER_H
#define RUNNER_H

#include "expect.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(item, array)                                                                      \
    for (__typeof__(&(array)[0]) item = (array); item < (array) + COUNT_OF(array);                 \
         item++) /* NOLINT */

typedef struct Test {
    const char *file, *name, *note;
    void (*run)(void);
    struct Test *next;
} Test;

void addTest(Test *test);

/* In aof.c, TEST(secondServer, "...") defines the test aof/secondServer. It runs in a process of
 * its own, in an empty folder. A failure prints the note, unless that is NULL. */
#define TEST(name, note)                                                                           \
    static void name##Test(void);                                                                  \
    __attribute__((constructor)) static void name##Add(void) {                                     \
        static Test test = {__FILE__, #name, note, name##Test, NULL};                              \
        addTest(&test);                                                                            \
    }                                                                                              \
    static void name##Test(void)

#define fail(...) failAt("", __VA_ARGS__)

/* For main, or a test, to change. The hooks are optional, and run in the test's process. */
typedef struct Suite {
    const char *noteLabel, *nameSuffix;
    unsigned hungSeconds;
    void (*beforeTest)(void), (*afterTest)(void), (*afterFailure)(void);
} Suite;

extern Suite suite;

/* A name is a group, a test or --list; with none, all run. Returns the status to exit with. */
int runTests(int count, char **names);

/* From 0 to limit - 1. The same sequence on every system, unless $SEED chooses another. */
size_t randomBelow(size_t limit);

#endif
