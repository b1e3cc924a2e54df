#include "settings.h"

#include "../../common/runner/runner.h"

#include <getopt.h>
#include <stdio.h>

Settings settings = {.patience = 5, .clients = 10000};

static const char usage[] =
    "Usage: checker [OPTION]... STAGE PROGRAM [ARGUMENT]...\n"
    "Holds an echo server that takes --port to the promises of a stage, 1 to 6.\n"
    "  --list          name the checks of STAGE, or all checks if there is no STAGE\n"
    "  --only A,B      run just these, of any stage: names, groups, or patterns with *\n"
    "  --fail-fast     stop at the first failure\n"
    "  --patience N    seconds to wait for an answer (5)\n"
    "  --clients N     size of the crowd in many-clients (10000)\n"
    "  --jobs N        checks to run at once, each with a server of its own (6)\n"
    "  --select        the server uses select(), so it must refuse descriptors past FD_SETSIZE\n"
    "  --strict        also demand the messages and memory use of the book's own stages\n"
    "  --demand        fail, and do not skip, a check that needs a command the server lacks\n"
    "  --inside NAME   run one check in this process, as for a debugger\n"
    "  --redis-port    with --inside: pass the server --redis-port 0\n"
    "  --other-folder  with --redis-port: also pass --dir /, where it finds no snapshot\n";

static const struct option options[] = {
    {"list", no_argument, NULL, 'l'},          {"only", required_argument, NULL, 'o'},
    {"fail-fast", no_argument, NULL, 'f'},     {"patience", required_argument, NULL, 'p'},
    {"clients", required_argument, NULL, 'c'}, {"jobs", required_argument, NULL, 'j'},
    {"select", no_argument, NULL, 'e'},        {"strict", no_argument, NULL, 's'},
    {"inside", required_argument, NULL, 'i'},  {"redis-port", no_argument, NULL, 'r'},
    {"other-folder", no_argument, NULL, 'a'},  {"demand", no_argument, NULL, 'd'},
    {"help", no_argument, NULL, 'h'},          {0},
};

static int parseNumber(const char *name, const char *text, int max) {
    char *end;
    long number = strtol(text, &end, 10);
    if (*end == '\0' && number >= 1 && number <= max) return (int)number;
    fprintf(stderr, "checker: %s must be a number from 1 to %d, not '%s'\n", name, max, text);
    exit(2);
}

static void applyOption(int option) {
    if (option == 'l') settings.list = true;
    if (option == 'o' || option == 'i') settings.only = optarg;
    if (option == 'f') suite.failFast = true;
    if (option == 'p') settings.patience = parseNumber("--patience", optarg, 3600);
    if (option == 'c') settings.clients = parseNumber("--clients", optarg, 25000);
    if (option == 'j') suite.jobs = parseNumber("--jobs", optarg, 64);
    if (option == 'e') settings.usesSelect = true;
    if (option == 's') settings.strict = true;
    if (option == 'd') settings.demand = true;
    if (option == 'i') suite.withoutFork = true;
    if (option == 'r') settings.hasRedisPort = true;
    if (option == 'a') settings.needsOtherFolder = true;
    if (option == 'h') exit(fputs(usage, stdout) < 0);
    if (option == '?') exit(2); /* getopt has said why */
}

void parseSettings(int argc, char **argv) {
    /* The + stops at STAGE, leaving the server's own flags alone. */
    for (int option; (option = getopt_long(argc, argv, "+", options, NULL)) != -1;)
        applyOption(option);
    if (optind < argc) settings.stage = parseNumber("the stage", argv[optind++], 6);
    settings.command = argv + optind;
    if (optind < argc || settings.list) return;
    fputs("checker: name a stage and a server, as in 'checker 3 ./mine'. See --help.\n", stderr);
    exit(2);
}
