/* How a test of the Redis is written and run, whether of one part or of the whole server. */
#ifndef HARNESS_H
#define HARNESS_H

#include "../common/text.h"
#include "../loop-tests/expect.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define FOR_EACH(item, array)                                                                      \
    for (__typeof__(&(array)[0]) item = (array); item < (array) + COUNT_OF(array);                 \
         item++) /* NOLINT */

typedef struct Test {
    const char *file, *name, *rule;
    void (*run)(void);
    struct Test *next;
} Test;

void addTest(Test *test);

/* In aof.c, TEST(secondServer, "...") defines the test aof/secondServer. It runs in a process of
 * its own, in an empty folder. */
#define TEST(name, rule)                                                                           \
    static void name##Test(void);                                                                  \
    __attribute__((constructor)) static void name##Add(void) {                                     \
        static Test test = {__FILE__, #name, rule, name##Test, NULL};                              \
        addTest(&test);                                                                            \
    }                                                                                              \
    static void name##Test(void)

#define fail(...) failAt(NULL, __VA_ARGS__)

/* Optional: the last step of a test that has passed so far, and more to say of one that has not. */
extern void (*afterTest)(void), (*afterFailure)(void);

/* A name is a group or a test; with none, all run. Returns the status for main to exit with. */
int runTests(int count, char **names);
void listTests(void);

/* From 0 to limit - 1. The same sequence on every system, unless $SEED chooses another. */
size_t randomBelow(size_t limit);

#endif
