#include "expect.h"

#include <stdio.h>
#include <string.h>

static char calls[256];

void expectRangeAt(const char *place, const char *what, long long actual, long long least,
                   long long most) {
    if (actual >= least && actual <= most) return;
    if (least == most) failAt(place, "expected %s to be %lld, got %lld", what, least, actual);
    failAt(place, "expected %s to be from %lld to %lld, got %lld", what, least, most, actual);
}

void noteCall(const char *name) {
    size_t used = strlen(calls), room = sizeof calls - used;
    if ((size_t)snprintf(calls + used, room, "%s%s", used ? " " : "", name) >= room)
        failAt(NULL, "expected a few calls, got no end of them: \"%.60s...\"", calls);
}

void expectCallsAt(const char *place, const char *wanted) {
    if (strcmp(calls, wanted) != 0)
        failAt(place, "expected the calls \"%s\", got \"%s\"", wanted, calls);
    calls[0] = '\0';
}
