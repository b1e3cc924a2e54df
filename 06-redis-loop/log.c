#include "log.h"
#include "options.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void printLine(FILE *stream, const char *prefix, const char *format, va_list arguments) {
    flockfile(stream); /* or two threads could mix their lines */
    fputs(prefix, stream);
    vfprintf(stream, format, arguments);
    fputc('\n', stream);
    fflush(stream); /* into a pipe, stdio would sit on the line until its buffer filled */
    funlockfile(stream);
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

void logTrace(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    printLine(stdout, "| ", format, arguments);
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
