#include "arguments.h"
#include "../base/clock.h"
#include "../clients/reply.h"
#include "commands.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool getInteger(client *c, slice argument, long long *value) {
    if (parseInteger(argument, value)) return true;
    addReplyError(c, "ERR value is not an integer or out of range");
    return false;
}

bool lookupKeyOfType(client *c, slice key, valueType type, record **r) {
    *r = lookupKey(key);
    if (!*r || (*r)->type == type) return true;
    addReplyError(c, "WRONGTYPE Operation against a key holding the wrong kind of value");
    return false;
}

bool getDeadline(client *c, long long amount, timeFormat format, long long *unixMs) {
    long long base = format.relative ? now.unixMs : 0;
    if (amount > (LLONG_MAX - base) / format.unitMs || amount < LLONG_MIN / format.unitMs) {
        addReplyError(c, EXPIRE_TIME_ERROR, c->command->name);
        return false;
    }
    *unixMs = base + amount * format.unitMs;
    return true;
}

static bool parseFloat(slice argument, long double *value) {
    char text[256] = "", *end;
    if (argument.length == 0 || argument.length >= sizeof text) return false;
    memcpy(text, argument.bytes, argument.length);
    errno = 0;
    *value = strtold(text, &end);
    return end == text + argument.length && !errno && !isspace((unsigned char)*text) &&
           !isnan(*value);
}

bool parseSeconds(slice argument, long long *ms) {
    long double seconds;
    if (!parseFloat(argument, &seconds)) return false;
    long double exact = seconds * 1000;
    if (exact <= -1 || exact >= (long double)LLONG_MAX) {
        *ms = -1; /* Redis, too, calls a time that overflows negative */
        return true;
    }
    *ms = exact;
    if (*ms < exact) ++*ms;
    return true;
}
