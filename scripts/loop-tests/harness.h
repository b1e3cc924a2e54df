/* All that a test of the loop includes. run.sh says how to run one. */
#ifndef HARNESS_H
#define HARNESS_H

#include "expect.h"
#include "fixtures.h"
#include "spy.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

/* Callbacks have fixed signatures, and those in tests need few of their parameters. */
#pragma GCC diagnostic ignored "-Wunused-parameter"

typedef struct Test {
    const char *file, *name, *likelyCause;
    void (*run)(void);
    struct Test *next;
} Test;

void addTest(Test *test);

/* In files.c, TEST(readsFirst, "...") defines the test files/readsFirst. It runs in a process of
 * its own, with a new `loop`. The likely cause may be NULL. */
#define TEST(name, likelyCause)                                                                    \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void name##Add(void) {                                     \
        static Test test = {__FILE__, #name, likelyCause, name, NULL};                             \
        addTest(&test);                                                                            \
    }                                                                                              \
    static void name(void)

#endif
