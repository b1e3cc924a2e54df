/* Listing keys: all in one go with KEYS, or a few at a time with SCAN. */
#include "../base/glob.h"
#include "../clients/reply.h"
#include "arguments.h"
#include "commands.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define BUCKETS_PER_KEY 10

typedef struct keySearch {
    slice pattern;
    slice type;      /* its bytes are NULL for any */
    long long count; /* how many more keys to look at, whether they match or not */
    sliceArray found;
} keySearch;

static void collectIfMatching(dictEntry *entry, void *context) {
    keySearch *search = context;
    const record *r = (record *)entry;
    search->count--;
    if (search->type.bytes && !sliceIsWord(search->type, typeNameOf(r))) return;
    if (!isExpired(r) && globMatches(search->pattern, keyOf(r)))
        sliceArrayPush(&search->found, keyOf(r));
}

/* Empty buckets count too, or one call could cross the whole of a table that is nearly empty. */
static uint32_t searchFrom(uint32_t cursor, keySearch *search) {
    long long wanted = search->count, buckets = 0;
    do {
        cursor = dictScan(&keyspace, cursor, collectIfMatching, search);
    } while (cursor != 0 && search->count > 0 && ++buckets / BUCKETS_PER_KEY < wanted);
    return cursor;
}

static void addReplyFound(client *c, keySearch *search) {
    addReplyArrayLength(c, search->found.count);
    for (size_t i = 0; i < search->found.count; i++) addReplyBulk(c, search->found.items[i]);
    free(search->found.items);
}

void keysCommand(client *c) {
    keySearch search = {.pattern = c->argv[1], .count = LLONG_MAX};
    searchFrom(0, &search);
    addReplyFound(c, &search);
}

/* Redis takes whatever strtoull does, such as "+1" and "-1". */
static bool getCursor(client *c, slice argument, unsigned long long *cursor) {
    char text[256] = "", *end;
    if (argument.length < sizeof text) memcpy(text, argument.bytes, argument.length);
    errno = 0;
    *cursor = strtoull(text, &end, 10);
    if ((size_t)(end - text) == argument.length && !errno && !isspace((unsigned char)*text))
        return true;
    addReplyError(c, "ERR invalid cursor");
    return false;
}

static bool getScanOptions(client *c, keySearch *search) {
    int i = 2;
    for (; i + 1 < c->argc; i += 2) {
        if (sliceIsWord(c->argv[i], "match"))
            search->pattern = c->argv[i + 1];
        else if (sliceIsWord(c->argv[i], "type"))
            search->type = c->argv[i + 1];
        else if (!sliceIsWord(c->argv[i], "count"))
            break;
        else if (!getInteger(c, c->argv[i + 1], &search->count))
            return false;
        if (search->count < 1) break;
    }
    if (i < c->argc) addReplyError(c, SYNTAX_ERROR);
    return i == c->argc;
}

void scanCommand(client *c) {
    keySearch search = {.pattern = sliceOf("*"), .count = 10};
    unsigned long long cursor;
    if (!getCursor(c, c->argv[1], &cursor) || !getScanOptions(c, &search)) return;
    uint32_t next = cursor <= UINT32_MAX ? searchFrom(cursor, &search) : 0;
    char room[INTEGER_SIZE];
    addReplyArrayLength(c, 2);
    addReplyBulk(c, formatInteger(room, next));
    addReplyFound(c, &search);
}
