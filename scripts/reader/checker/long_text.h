/* Texts of any length, which last until the test ends. */
#ifndef CHECKER_LONG_TEXT_H
#define CHECKER_LONG_TEXT_H

/* The pattern may hold one %d or %06d, which counts from 0. */
const char *repeat(const char *pattern, int count);
const char *join(const char *first, const char *second, const char *third);

#endif
