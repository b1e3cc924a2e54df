/* Just enough Redis for the checks: a few keys, short lists, and a log of the SETs. */
#include "faulty_reactor.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

enum { MAX_KEYS = 32, MAX_ITEMS = 8, MAX_WORDS = 8 };

/* A string is a list of one item, and a key with no items does not exist. */
typedef struct Key {
    char name[32];
    char *items[MAX_ITEMS];
    int count;
    long long deadline;
} Key;

static Key keys[MAX_KEYS];
static FILE *logFile;

static long long dateMs(void) {
    struct timeval date;
    gettimeofday(&date, NULL);
    return date.tv_sec * 1000LL + date.tv_usec / 1000;
}

static void expire(Key *key) {
    if (key->deadline && key->deadline < dateMs()) key->deadline = key->count = 0;
}

void expireKeys(void) {
    for (int i = 0; i < MAX_KEYS; i++) expire(&keys[i]);
}

static Key *findKey(const char *name) {
    Key *key = keys;
    while (key->name[0] && strcmp(key->name, name) != 0)
        if (++key == keys + MAX_KEYS) die("too many keys");
    snprintf(key->name, sizeof key->name, "%s", name);
    if (!fault("only-active")) expire(key);
    return key;
}

static void addText(Buffer *buffer, const char *text) {
    append(buffer, text, strlen(text));
}

static void addNumber(Buffer *buffer, char type, long number) {
    char line[32];
    append(buffer, line, snprintf(line, sizeof line, "%c%ld\r\n", type, number));
}

static void addBulk(Buffer *buffer, const char *text) {
    addNumber(buffer, '$', text ? (long)strlen(text) : -1);
    if (!text) return;
    addText(buffer, text);
    addText(buffer, "\r\n");
}

static void addArray(Buffer *buffer, int count, char *words[]) {
    addNumber(buffer, '*', count);
    for (int i = 0; i < count; i++) addBulk(buffer, words[i]);
}

/* Returns the request's size, 0 if it is incomplete, or -1. The words are ended in place. */
static long parse(Buffer *input, char *words[MAX_WORDS], int *count) {
    char *at = input->bytes, *ends[MAX_WORDS];
    if (!input->length || !strchr(at, '\n')) return 0;
    *count = atoi(at + 1);
    if (*at != '*' || *count < 1 || *count > MAX_WORDS) return -1;
    at = strchr(at, '\n') + 1;
    for (int i = 0; i < *count; at = ends[i++] + 2) {
        if (!strchr(at, '\n')) return 0;
        words[i] = strchr(at, '\n') + 1;
        ends[i] = words[i] + atoi(at + 1);
        if (*at != '$' || ends[i] < words[i]) return -1;
        if (ends[i] + 2 > input->bytes + input->length) return 0;
        if (*ends[i] != '\r') return -1;
    }
    for (int i = 0; i < *count; i++) *ends[i] = '\0';
    return at - input->bytes;
}

static char *pop(Key *key) {
    if (!key->count) return NULL;
    char *first = key->items[0];
    memmove(key->items, key->items + 1, --key->count * sizeof *key->items);
    return first;
}

static void wake(Client *client) {
    client->awaited = NULL;
    if (!fault("keeps-wait-timer")) stopTimer(&client->waitTimer);
    if (!fault("forgets-input")) client->hasNews = dontWait = true;
}

static int endWait(void *data) {
    Client *client = data;
    addText(&client->output, "*-1\r\n");
    wake(client);
    client->waitTimer = NULL;
    return NO_MORE;
}

static void serveWaiters(void) {
    for (int fd = 0; fd < fdLimit; fd++) {
        Key *key = clients[fd] && !clients[fd]->ended ? clients[fd]->awaited : NULL;
        if (!key || !key->count) continue;
        addArray(&clients[fd]->output, 2, (char *[]){key->name, pop(key)});
        wake(clients[fd]);
    }
}

static void logCommand(int count, char *words[]) {
    static Buffer entry;
    addArray(&entry, count, words);
    if (logFile) fputs(entry.bytes, logFile);
    consume(&entry, entry.length);
}

static const char *set(Key *key, int count, char *words[]) {
    long long time = count == 5 ? atoll(words[4]) : 0;
    if (count != 3 && time <= 0) return "-ERR bad time\r\n";
    if (time && strcmp(words[3], "EX") == 0) time *= 1000;
    key->deadline = time && strcmp(words[3], "PXAT") != 0 ? dateMs() + time : time;
    key->items[0] = fault("keeps-slice") ? words[2] : strdup(words[2]);
    key->count = 1;
    char date[32];
    snprintf(date, sizeof date, "%lld", key->deadline);
    char *dated[] = {"SET", words[1], words[2], "PXAT", date};
    logCommand(count, fault("logs-relative-time") ? words : dated);
    return "+OK\r\n";
}

static void refuse(Buffer *output, char *name) {
    for (char *at = name; !fault("quotes-raw") && (at = strpbrk(at, "\r\n"));) *at = ' ';
    addText(output, "-NOPE what is ");
    addText(output, name);
    addText(output, "?\r\n");
}

static void runQueue(Client *client);

#define IS(name, least) (strcmp(words[0], name) == 0 && count >= (least))

static void runCommand(Client *client, int count, char *words[]) {
    Buffer *output = &client->output;
    Key *key = count > 1 ? findKey(words[1]) : keys;
    if (IS("EXEC", 1)) {
        runQueue(client);
    } else if (client->inMulti) {
        addArray(&client->queued, count, words);
        client->queuedCount++;
        addText(output, "+QUEUED\r\n");
    } else if (IS("MULTI", 1)) {
        client->inMulti = true;
        addText(output, "+OK\r\n");
    } else if (IS("PING", 1)) {
        addText(output, "+PONG\r\n");
    } else if (IS("SET", 3)) {
        addText(output, set(key, count, words));
    } else if (IS("GET", 2)) {
        addBulk(output, key->count ? key->items[0] : NULL);
    } else if (IS("DBSIZE", 1)) {
        int size = 0;
        for (int i = 0; i < MAX_KEYS; i++) size += keys[i].count > 0;
        addNumber(output, ':', size);
    } else if (IS("RPUSH", 3) && key->count < MAX_ITEMS) {
        key->items[key->count++] = strdup(words[2]);
        addNumber(output, ':', key->count);
        if (fault("serves-in-push")) serveWaiters();
    } else if (IS("LPOP", 2)) {
        addBulk(output, pop(key));
    } else if (IS("BLPOP", 3)) {
        int milliseconds = key->count ? 0 : atoi(words[2]) * 1000;
        if (milliseconds) client->waitTimer = startTimer(milliseconds, endWait, client);
        client->awaited = key;
    } else {
        refuse(output, words[0]);
    }
}

/* Runs the first request in `input`, and returns what parse does. */
static long runNext(Client *client, Buffer *input) {
    char *words[MAX_WORDS];
    int count;
    long size = parse(input, words, &count);
    if (size <= 0) return size;
    runCommand(client, count, words);
    consume(input, size);
    return size;
}

static void runQueue(Client *client) {
    addNumber(&client->output, '*', client->queuedCount);
    client->inMulti = false;
    client->queuedCount = 0;
    while (runNext(client, &client->queued) > 0) continue;
}

void runRequests(Client *client) {
    while (!client->awaited && client->input.length) {
        long size = runNext(client, &client->input);
        serveWaiters();
        if (size < 0 || (size == 0 && fault("wants-whole-request"))) {
            addText(&client->output, "-ERR protocol\r\n");
            client->ended = true;
        }
        if (size <= 0 || fault("runs-first-only")) return;
    }
}

void loadLog(void) {
    static Client replayer;
    char path[1024], bytes[READ_SIZE];
    snprintf(path, sizeof path, "%s/journal", flags.dir);
    FILE *file = fopen(path, "a+");
    if (!file) die(path);
    rewind(file);
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, file));)
        append(&replayer.input, bytes, count);
    long whole = 0, size;
    while ((size = runNext(&replayer, &replayer.input)) > 0) whole += size;
    errno = EINVAL;
    if (size < 0) die("the log is damaged");
    if (!fault("keeps-torn-tail") && ftruncate(fileno(file), whole) < 0) die(path);
    logFile = file;
}

void flushLog(void) {
    if (logFile && !fault("never-flushes") && fflush(logFile) != 0) die("log");
}
