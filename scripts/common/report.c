#include "report.h"

#include <stdarg.h>
#include <stdio.h>

static int passes, failures, skips;

static void printVerdict(const char *verdict, const char *format, va_list arguments) {
    printf("%-6s", verdict);
    vprintf(format, arguments);
    putchar('\n');
    fflush(stdout);
}

void reportPass(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printVerdict("ok", format, arguments);
    va_end(arguments);
    passes++;
}

void reportFail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printVerdict("FAIL", format, arguments);
    va_end(arguments);
    failures++;
}

void reportSkip(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printVerdict("skip", format, arguments);
    va_end(arguments);
    skips++;
}

bool report(bool passed, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printVerdict(passed ? "ok" : "FAIL", format, arguments);
    va_end(arguments);
    *(passed ? &passes : &failures) += 1;
    return passed;
}

int reportTotals(void) {
    printf("%d passed, %d failed", passes, failures);
    if (skips) printf(", %d skipped", skips);
    putchar('\n');
    return failures > 0;
}
