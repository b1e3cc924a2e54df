/* One line for each verdict, and the total that `make test` reads. */
#ifndef COMMON_REPORT_H
#define COMMON_REPORT_H

#include "text.h"

#include <stdbool.h>

typedef enum Verdict { VERDICT_FAIL, VERDICT_PASS, VERDICT_SKIP } Verdict;

/* Returns whether it is a pass. */
bool reportAs(Verdict verdict, const char *format, ...) PRINTF_LIKE(2);
#define report(passed, ...) reportAs((passed) ? VERDICT_PASS : VERDICT_FAIL, __VA_ARGS__)
#define reportFail(...) reportAs(VERDICT_FAIL, __VA_ARGS__)
#define reportSkip(...) reportAs(VERDICT_SKIP, __VA_ARGS__)

/* Prints "N passed, N failed[, N skipped]" and returns the status for main to exit with. */
int reportTotals(void);

#endif
