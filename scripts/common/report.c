#include "report.h"

#include <stdarg.h>
#include <stdio.h>

static int counts[3];

bool reportAs(Verdict verdict, const char *format, ...) {
    printf("%-6s", (const char *[]){"FAIL", "ok", "skip"}[verdict]);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
    counts[verdict]++;
    return verdict == VERDICT_PASS;
}

int reportTotals(void) {
    printf("%d passed, %d failed", counts[VERDICT_PASS], counts[VERDICT_FAIL]);
    if (counts[VERDICT_SKIP]) printf(", %d skipped", counts[VERDICT_SKIP]);
    putchar('\n');
    return counts[VERDICT_FAIL] > 0;
}
