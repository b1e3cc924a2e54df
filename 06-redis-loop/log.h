/* What the server tells whoever started it. Each call prints one whole line. */
#ifndef LOG_H
#define LOG_H

#include "options.h"

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

PRINTF_LIKE(1) void say(const char *format, ...);
PRINTF_LIKE(1) void logClient(const char *format, ...); /* silent under --quiet */
PRINTF_LIKE(1) void logTrace(const char *format, ...);
PRINTF_LIKE(1) void logWarning(const char *format, ...);
PRINTF_LIKE(1) _Noreturn void die(const char *format, ...);

/* A macro, so that without --trace the arguments are not even worked out. */
#define trace(...) (options.trace ? logTrace(__VA_ARGS__) : (void)0)

#endif
