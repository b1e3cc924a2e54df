/* Commands on strings. */
#include "../clients/reply.h"
#include "../log/aof.h"
#include "arguments.h"
#include "commands.h"

#include <limits.h>

static void addReplyString(client *c, const record *r) {
    if (r && r->type == TYPE_STRING)
        addReplyBulk(c, valueOf(r));
    else
        addReplyNull(c);
}

void getCommand(client *c) {
    record *r;
    if (lookupKeyOfType(c, c->argv[1], TYPE_STRING, &r)) addReplyString(c, r);
}

void strlenCommand(client *c) {
    record *r;
    if (lookupKeyOfType(c, c->argv[1], TYPE_STRING, &r)) addReplyInteger(c, r ? r->valueLength : 0);
}

void mgetCommand(client *c) {
    addReplyArrayLength(c, c->argc - 1);
    for (int i = 1; i < c->argc; i++) addReplyString(c, lookupKey(c->argv[i]));
}

typedef struct setOptions {
    bool nx, xx, get, keepTtl;
    const timeFormat *format; /* of `time`; NULL if none was given */
    slice time;
} setOptions;

static const timeFormat *findTimeFormat(slice word) {
    static const char *const words[] = {"ex", "px", "exat", "pxat"};
    static const timeFormat formats[] = {{1000, true}, {1, true}, {1000, false}, {1, false}};
    for (int i = 0; i < 4; i++)
        if (sliceIsWord(word, words[i])) return &formats[i];
    return NULL;
}

static bool parseSetOptions(const client *c, setOptions *o) {
    for (int i = 3; i < c->argc; i++) {
        slice word = c->argv[i];
        const timeFormat *format = findTimeFormat(word);
        if (format && i + 1 < c->argc && (!o->format || o->format == format)) {
            o->format = format;
            o->time = c->argv[++i];
        } else if (sliceIsWord(word, "nx")) {
            o->nx = true;
        } else if (sliceIsWord(word, "xx")) {
            o->xx = true;
        } else if (sliceIsWord(word, "get")) {
            o->get = true;
        } else if (sliceIsWord(word, "keepttl")) {
            o->keepTtl = true;
        } else {
            return false;
        }
    }
    return !(o->nx && o->xx) && !(o->keepTtl && o->format);
}

static bool getSetDeadline(client *c, slice time, timeFormat format, long long *deadline) {
    long long amount;
    if (!getInteger(c, time, &amount)) return false;
    if (amount > 0) return getDeadline(c, amount, format, deadline);
    addReplyError(c, EXPIRE_TIME_ERROR, c->command->name);
    return false;
}

/* "EX 10" replayed tomorrow would give the key ten more seconds, so the log gets the date. */
static void propagateSet(slice key, slice value, long long deadline) {
    char room[INTEGER_SIZE];
    propagate(
        5, (slice[]){sliceOf("SET"), key, value, sliceOf("PXAT"), formatInteger(room, deadline)});
}

void setCommand(client *c) {
    setOptions o = {0};
    long long deadline = NO_DEADLINE;
    if (!parseSetOptions(c, &o)) {
        addReplyError(c, SYNTAX_ERROR);
        return;
    }
    if (o.format && !getSetDeadline(c, o.time, *o.format, &deadline)) return;

    record *r = lookupKey(c->argv[1]);
    if (o.get && !lookupKeyOfType(c, c->argv[1], TYPE_STRING, &r)) return;
    bool skip = r ? o.nx : o.xx;
    if (o.get || skip)
        addReplyString(c, o.get ? r : NULL);
    else
        addReplyOk(c);
    if (skip) return;

    r = setString(r, c->argv[1], c->argv[2]);
    if (!o.keepTtl) setDeadline(r, deadline);
    if (o.format)
        propagateSet(c->argv[1], c->argv[2], deadline);
    else
        c->changedData = true;
}

static void setWithLifetime(client *c, int unitMs) {
    slice key = c->argv[1], value = c->argv[3];
    long long deadline;
    if (!getSetDeadline(c, c->argv[2], (timeFormat){unitMs, true}, &deadline)) return;
    setDeadline(setString(lookupKey(key), key, value), deadline);
    propagateSet(key, value, deadline);
    addReplyOk(c);
}

void setexCommand(client *c) {
    setWithLifetime(c, 1000);
}

void psetexCommand(client *c) {
    setWithLifetime(c, 1);
}

void setnxCommand(client *c) {
    c->changedData = !lookupKey(c->argv[1]);
    if (c->changedData) setString(NULL, c->argv[1], c->argv[2]);
    addReplyInteger(c, c->changedData);
}

void msetCommand(client *c) {
    if (c->argc % 2 == 0) {
        addReplyError(c, ARITY_ERROR, "mset");
        return;
    }
    for (int i = 1; i < c->argc; i += 2)
        setDeadline(setString(lookupKey(c->argv[i]), c->argv[i], c->argv[i + 1]), NO_DEADLINE);
    c->changedData = true;
    addReplyOk(c);
}

static void addToCounter(client *c, long long change) {
    record *r;
    long long value = 0;
    if (!lookupKeyOfType(c, c->argv[1], TYPE_STRING, &r)) return;
    if (r && !getInteger(c, valueOf(r), &value)) return;
    if (change > 0 ? value > LLONG_MAX - change : value < LLONG_MIN - change) {
        addReplyError(c, "ERR increment or decrement would overflow");
        return;
    }
    char room[INTEGER_SIZE];
    setString(r, c->argv[1], formatInteger(room, value + change));
    c->changedData = true;
    addReplyInteger(c, value + change);
}

/* These serve INCRBY and DECRBY too. */
void incrCommand(client *c) {
    long long amount = 1;
    if (c->argc == 2 || getInteger(c, c->argv[2], &amount)) addToCounter(c, amount);
}

void decrCommand(client *c) {
    long long amount = 1;
    if (c->argc == 3 && !getInteger(c, c->argv[2], &amount)) return;
    if (amount == LLONG_MIN)
        addReplyError(c, "ERR decrement would overflow");
    else
        addToCounter(c, -amount);
}
