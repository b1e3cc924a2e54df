#include "expect.h"

#include "../errors.h"

#include <stdio.h>
#include <string.h>

static char calls[256];

void expectRangeAt(const char *place, const char *what, long long actual, long long least,
                   long long most) {
    if (actual >= least && actual <= most) return;
    if (strcmp(what, "errno") == 0) /* the call did fail, so the test's note is not the cause */
        failAt(NULL, "expected the failed call to set errno to %s, got %s", errnoName((int)least),
               errnoName((int)actual));
    if (least == most) failAt(place, "expected %s to be %lld, got %lld", what, least, actual);
    failAt(place, "expected %s to be from %lld to %lld, got %lld", what, least, most, actual);
}

void noteCall(const char *name) {
    size_t used = strlen(calls), room = sizeof calls - used;
    if ((size_t)snprintf(calls + used, room, "%s%s", used ? " " : "", name) >= room)
        failAt(NULL, "expected a few calls, got no end of them: \"%.60s...\"\n%s", calls,
               "a loop never ends: look at its condition, and at what should change it");
}

void expectCallsAt(const char *place, const char *wanted) {
    if (strcmp(calls, wanted) != 0)
        failAt(place, "expected the calls \"%s\", got \"%s\"", wanted, calls);
    calls[0] = '\0';
}
