/* One line for each verdict, and the total that `make test` reads. */
#ifndef COMMON_REPORT_H
#define COMMON_REPORT_H

#include "text.h"

#include <stdbool.h>

void reportPass(const char *format, ...) PRINTF_LIKE(1);
void reportFail(const char *format, ...) PRINTF_LIKE(1);
void reportSkip(const char *format, ...) PRINTF_LIKE(1);
/* A pass or a failure, as `passed` says. Returns `passed`. */
bool report(bool passed, const char *format, ...) PRINTF_LIKE(2);

/* Prints "N passed, N failed[, N skipped]" and returns the status for main to exit with. */
int reportTotals(void);

#endif
