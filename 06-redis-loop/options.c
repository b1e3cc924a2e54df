#include "options.h"
#include "log.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

static void addAddress(const flag *f, const char *value) {
    addressList *addresses = f->target;
    if (addresses->count == MAX_BINDS) die("%s can be given at most %d times", f->name, MAX_BINDS);
    addresses->hosts[addresses->count++] = value;
}

/* The placeholder lists the choices, as in "no|yes". Stores the position of the one given. */
static void setChoice(const flag *f, const char *value) {
    const char *choice = f->placeholder;
    for (int position = 0; *choice; position++) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(value) && !strncasecmp(choice, value, length)) {
            *(int *)f->target = position;
            return;
        }
        choice += length + (choice[length] == '|');
    }
    die("%s takes %s, not '%s'", f->name, f->placeholder, value);
}

/* Units are as in Redis: 1k is 1000 bytes and 1kb is 1024. */
static void setSize(const flag *f, const char *value) {
    static const char *const units[] = {"", "b", "k", "kb", "m", "mb", "g", "gb"};
    static const long long scales[] = {1, 1, 1000, 1 << 10, 1000000, 1 << 20, 1000000000, 1 << 30};
    char *unit;
    long long number = strtoll(value, &unit, 10);
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (strcasecmp(unit, units[i]) != 0 || number < 0 || number > LLONG_MAX / scales[i])
            continue;
        *(long long *)f->target = number * scales[i];
        if (number * scales[i] >= f->min) return;
    }
    die("%s takes a size of at least %d bytes, such as 64mb, not '%s'", f->name, f->min, value);
}

static void setFileName(const flag *f, const char *value) {
    if (!*value || strchr(value, '/') || !strcasecmp(value, "appendonly.aof"))
        die("%s takes a name with no '/', other than the log's, not '%s'", f->name, value);
    setText(f, value);
}

static const flag flags[] = {
    {"--port", "N", "echo on this port; 0 picks one", "8081", setNumber, &options.port, 0, 65535},
    {"--bind", "ADDRESS", "listen on this address; repeatable (default 127.0.0.1)", NULL,
     addAddress, &options.bind, 0, 0},
    {"--quiet", "", "do not log clients coming and going", NULL, setSwitch, &options.quiet, 0, 0},
    {"--maxclients", "N", "refuse clients past this many", "10000", setNumber, &options.maxClients,
     1, 1000000},
    {"--trace", "", "narrate each turn of the loop", NULL, setSwitch, &options.trace, 0, 0},
    {"--timeout", "SECONDS", "drop a client idle this long; 0 never does", "0", setNumber,
     &options.timeout, 0, 2000000},
    {"--hz", "N", "run the cron this often a second", "10", setNumber, &options.hz, 1, 500},
    {"--redis-port", "N", "speak Redis on this port; 0 picks one", "6380", setNumber,
     &options.redisPort, 0, 65535},
    {"--unixsocket", "PATH", "speak Redis on this Unix socket too", NULL, setText,
     &options.unixSocket, 0, 0},
    {"--requirepass", "PASSWORD", "make Redis clients AUTH first", NULL, setText, &options.password,
     0, 0},
    {"--dir", "FOLDER", "keep the data's files here", ".", setText, &options.dir, 0, 0},
    {"--appendonly", "no|yes", "log writes, and replay them at start-up", "no", setChoice,
     &options.appendOnly, 0, 0},
    {"--appendfsync", "always|everysec|no", "when to force the log to disk", "everysec", setChoice,
     &options.appendFsync, 0, 0},
    {"--slowlog-log-slower-than", "N", "microseconds that make a command slow; -1: never", "10000",
     setNumber, &options.slowlogMicroseconds, -1, INT_MAX},
    {"--client-query-buffer-limit", "SIZE", "most input held for one client", "1gb", setSize,
     &options.queryBufferLimit, 1 << 20, 0},
    {"--dbfilename", "NAME", "the snapshot's file, in --dir", "snapshot.rdb", setFileName,
     &options.snapshotName, 0, 0},
    {"--masterauth", "PASSWORD", "as a replica, AUTH to the master with this", NULL, setText,
     &options.masterPassword, 0, 0},
    {"--repl-timeout", "SECONDS", "give up on a master that is silent this long", "60", setNumber,
     &options.replTimeout, 1, 2000000},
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
    if (options.bind.count == 0) options.bind = (addressList){{"127.0.0.1"}, 1};
    if (options.password && !*options.password) options.password = NULL;
}
