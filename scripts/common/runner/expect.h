/* What a test can assert. The first expectation that fails ends the test. */
#ifndef EXPECT_H
#define EXPECT_H

#include "runner.h"

#define STRINGIFY(text) #text
#define LINE_TEXT(line) STRINGIFY(line)
#define HERE __FILE__ ":" LINE_TEXT(__LINE__)

void expectRangeAt(const char *place, const char *what, long long actual, long long least,
                   long long most);
#define expectBetween(actual, least, most) expectRangeAt(HERE, #actual, actual, least, most)
#define expectEqual(actual, wanted) expectRangeAt(HERE, #actual, actual, wanted, wanted)
#define expectTrue(condition)                                                                      \
    ((condition) ? (void)0 : failAt(HERE, "expected %s, but it is false", #condition))

/* Callbacks note their names. expectCalls("read write") checks those noted since it last did. */
void noteCall(const char *name);
void expectCallsAt(const char *place, const char *wanted);
#define expectCalls(wanted) expectCallsAt(HERE, wanted)

#endif
