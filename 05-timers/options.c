#include "options.h"
#include "log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

serverOptions options;

typedef struct flag {
    const char *name;
    const char *placeholder; /* stands for the value in --help; "" if the flag takes none */
    const char *help;
    const char *initial;
    void (*set)(const struct flag *f, const char *value);
    void *target;
    int min, max;
} flag;

static void setSwitch(const flag *f, const char *value) {
    if (value) die("%s takes no value", f->name);
    *(bool *)f->target = true;
}

static void setText(const flag *f, const char *value) {
    *(const char **)f->target = value;
}

static void setNumber(const flag *f, const char *value) {
    char *end;
    long long number = strtoll(value, &end, 10);
    if (end == value || *end || number < f->min || number > f->max)
        die("%s takes a number from %d to %d, not '%s'", f->name, f->min, f->max, value);
    *(int *)f->target = number;
}

static const flag flags[] = {
    {"--port", "N", "echo on this port; 0 picks one", "8081", setNumber, &options.port, 0, 65535},
    {"--bind", "ADDRESS", "listen on this address", "127.0.0.1", setText, &options.bind, 0, 0},
    {"--quiet", "", "do not log clients coming and going", NULL, setSwitch, &options.quiet, 0, 0},
    {"--maxclients", "N", "refuse clients past this many", "10000", setNumber, &options.maxClients,
     1, 1000000},
    {"--trace", "", "narrate each turn of the loop", NULL, setSwitch, &options.trace, 0, 0},
    {"--timeout", "SECONDS", "drop a client idle this long; 0 never does", "0", setNumber,
     &options.timeout, 0, 2000000},
    {"--hz", "N", "run the cron this often a second", "10", setNumber, &options.hz, 1, 500},
    {0},
};

static void showHelp(const char *program) {
    printf("Usage: %s [flags]\n", program);
    for (const flag *f = flags; f->name; f++) {
        printf("  %s %-*s %s", f->name, 32 - (int)strlen(f->name), f->placeholder, f->help);
        if (f->initial) printf(" (default %s)", f->initial);
        putchar('\n');
    }
    exit(0);
}

static const flag *findFlag(const char *word) {
    int length = strcspn(word, "=");
    for (const flag *f = flags; f->name; f++)
        if (!strncmp(f->name, word, length) && !f->name[length]) return f;
    die("unknown flag '%.*s': --help lists the flags of this stage", length, word);
}

void parseOptions(int argc, char **argv) {
    for (const flag *f = flags; f->name; f++)
        if (f->initial) f->set(f, f->initial);

    for (int i = 1; i < argc; i++) {
        if (!strcmp(argv[i], "--help") || !strcmp(argv[i], "-h")) showHelp(argv[0]);
        const flag *f = findFlag(argv[i]);
        const char *equals = strchr(argv[i], '=');
        const char *value = equals ? equals + 1 : NULL;
        if (*f->placeholder && !value) {
            if (++i == argc) die("%s needs a value: %s %s", f->name, f->name, f->placeholder);
            value = argv[i];
        }
        f->set(f, value);
    }
}
