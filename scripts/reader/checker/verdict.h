/* How a check explains itself, beside the runner's fail(). */
#ifndef CHECKER_VERDICT_H
#define CHECKER_VERDICT_H

#include "../../common/common.h"
#include "../../common/runner/runner.h"
#include "settings.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LABEL_WIDTH = 14 };

/* Says what the check does next, and what a failure from here on most likely means. */
void step(const char *doing, const char *likelyCause);
/* Replaces the likely cause. "" gives none. */
void blame(const char *likelyCause);
extern char currentStep[1024], currentCause[1024];

/* For a problem best told as what was sent and what came back. */
_Noreturn void failExpecting(const char *sent, const char *expected, const char *got);
_Noreturn void failExchange(const char *sent, const char *got);

/* Prints `text` beside `label`, breaking lines between words. */
void printField(const char *label, const char *text);
/* Adds a remark under the verdict. */
#define note(...) printField("", formatText(__VA_ARGS__))
#define skip(...) (note(__VA_ARGS__), skipTest(""))
/* For a server that is only half built: skips the check or, under --demand, fails it. */
#define lack(...) (settings.demand ? fail(__VA_ARGS__) : skip(__VA_ARGS__))

#endif
