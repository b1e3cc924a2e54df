/* How a check explains itself. */
#ifndef CHECKER_VERDICT_H
#define CHECKER_VERDICT_H

#include "../../common/text.h"

enum { EXIT_SKIPPED = 77 };

/* Says what the check does next, and what a failure from here on most likely means. */
void step(const char *doing, const char *likelyCause);

/* Ends the check, printing the step, the problem, the server's state and the likely cause. */
_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1);
/* The same, for a problem best told as what was sent and what came back. */
_Noreturn void failExchange(const char *sent, const char *got);
_Noreturn void failExpecting(const char *sent, const char *expected, const char *got);

_Noreturn void skip(const char *format, ...) PRINTF_LIKE(1);
/* For a server that is only half built: skips the check or, under --demand, fails it. */
_Noreturn void lack(const char *format, ...) PRINTF_LIKE(1);

/* Adds a remark under the verdict. */
void note(const char *format, ...) PRINTF_LIKE(1);

#endif
