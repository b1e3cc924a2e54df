#include "options.h"

#include "../../common/common.h"
#include "crowd.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "Usage: build/load [flags]\n"
    "Loads a server on this machine, checks every byte that comes back, and reports the cost.\n"
    "\n"
    "  --port N      the server's port (default 8081, or 6380 with --redis)\n"
    "  --clients N   clients that send, wait for the reply, and send again\n"
    "                (default 50, or 0 with --idle or --flood)\n"
    "  --idle N      clients that say hello and then stay silent\n"
    "  --flood N     clients that send and never read, 512 MiB at most\n"
    "  --seconds S   how long to run once all are connected (default 5)\n"
    "  --size N      bytes in a request (default 64)\n"
    "  --redis       send SET load:NNNNNN value, not bytes to echo\n"
    "  --ipv6        connect to ::1, not 127.0.0.1\n"
    "  --pid N       the process to measure (default: on Linux, the owner of the port)\n"
    "\n"
    "  build/load --clients 1000\n"
    "  build/load --idle 10000 --seconds 60\n"
    "  build/load --flood 1 --clients 10\n";

typedef struct Flag {
    const char *name;
    double *number, min, max;
} Flag;

static _Noreturn void refuse(const char *problem) {
    fprintf(stderr, "load: %s\n", problem);
    exit(1);
}

static void setNumber(const Flag *flag, const char *text, bool mustBeWhole) {
    if (!text) refuse(formatText("%s needs a number after it", flag->name));
    char *end;
    double number = mustBeWhole ? (double)strtol(text, &end, 10) : strtod(text, &end);
    if (end == text || *end || !(number >= flag->min && number <= flag->max))
        refuse(formatText("%s takes a number from %.10g to %.10g, not %s", flag->name, flag->min,
                          flag->max, quoteText(text)));
    *flag->number = number;
}

static void setFlag(Options *options, const char *name, const char *value) {
    const Flag flags[] = {
        {"--port", &options->port, 1, 65535},
        {"--clients", &options->clients, 0, MAX_CLIENTS},
        {"--idle", &options->idle, 0, MAX_CLIENTS},
        {"--flood", &options->flood, 0, 100},
        {"--seconds", &options->seconds, 0.01, 3600},
        {"--size", &options->size, 1, MAX_REQUEST_SIZE},
        {"--pid", &options->pid, 1, INT_MAX},
        {0},
    };
    const Flag *flag = flags;
    while (flag->name && strcmp(flag->name, name) != 0) flag++;
    if (!flag->name) refuse(formatText("unknown flag %s: --help lists them", quoteText(name)));
    setNumber(flag, value, flag->number != &options->seconds);
}

static void fillInDefaults(Options *options) {
    if (options->redis && (options->flood || options->size))
        refuse("--flood and --size are for echo: leave out --redis");
    if (!options->port) options->port = options->redis ? 6380 : 8081;
    if (!options->size) options->size = 64;
    if (options->clients < 0) options->clients = options->idle || options->flood ? 0 : 50;
    if (options->clients + options->idle + options->flood == 0)
        refuse("nothing to do: ask for some --clients, --idle or --flood");
}

Options parseOptions(int argc, char **argv) {
    Options options = {.clients = -1, .seconds = 5};
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            fputs(help, stdout);
            exit(0);
        }
        if (strcmp(word, "--redis") == 0)
            options.redis = true;
        else if (strcmp(word, "--ipv6") == 0)
            options.ipv6 = true;
        else
            setFlag(&options, word, argv[++i]);
    }
    fillInDefaults(&options);
    return options;
}
