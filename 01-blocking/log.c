#include "log.h"
#include "options.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Runs before main. Were descriptor 1 or 2 closed, a client would get its number, and the log. */
__attribute__((constructor)) static void fillStandardDescriptors(void) {
    for (int fd = 0; fd <= 2; fd++)
        if (fcntl(fd, F_GETFD) == -1) open("/dev/null", O_RDWR); /* takes the lowest free number */
}

static void printLine(FILE *stream, const char *prefix, const char *format, va_list arguments) {
    fputs(prefix, stream);
    vfprintf(stream, format, arguments);
    fputc('\n', stream);
    fflush(stream); /* into a pipe, stdio would sit on the line until its buffer filled */
}

void say(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printLine(stdout, "", format, arguments);
    va_end(arguments);
}

void logClient(const char *format, ...) {
    if (options.quiet) return;
    va_list arguments;
    va_start(arguments, format);
    printLine(stdout, "client ", format, arguments);
    va_end(arguments);
}

void logWarning(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printLine(stderr, "warning: ", format, arguments);
    va_end(arguments);
}

void die(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printLine(stderr, "error: ", format, arguments);
    va_end(arguments);
    exit(1);
}
