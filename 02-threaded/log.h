/* What the server tells whoever started it. Each call prints one whole line. */
#ifndef LOG_H
#define LOG_H

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

PRINTF_LIKE(1) void say(const char *format, ...);
PRINTF_LIKE(1) void logClient(const char *format, ...); /* silent under --quiet */
PRINTF_LIKE(1) void logWarning(const char *format, ...);
PRINTF_LIKE(1) _Noreturn void die(const char *format, ...);

#endif
