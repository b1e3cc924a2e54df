#include "output.h"
#include "history.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static char opening[2048];

static void addToOpening(const char *line) {
    size_t used = strlen(opening), size = strlen(line) + 1;
    if (used + size <= sizeof opening) memcpy(opening + used, line, size);
}

void announce(const char *line) {
    addToOpening(line);
    historyAppend(line, strlen(line));
}

/* The history gets only whole lines, so that a sample never lands in the middle of one. The page
 * would cut a long line anyway. The terminal gets what it would without --trace. */
void takeOutput(const char *bytes, size_t length) {
    static char line[1024];
    static size_t used;
    static bool hasTurned;
    for (size_t i = 0; i < length; i++) {
        if (used < sizeof line - 1) used++;
        line[used - 1] = bytes[i];
        if (line[0] != '|') putchar(bytes[i]);
        if (bytes[i] != '\n') continue;
        line[used] = '\0';
        hasTurned |= !strcmp(line, "| turn 1\n");
        if (!hasTurned) addToOpening(line);
        historyAppend(line, used);
        used = 0;
    }
    fflush(stdout);
}

const char *openingLines(void) {
    return opening;
}

const char *serviceOn(unsigned port) {
    static const char *const services[] = {"Echo", "Redis"};
    for (int i = 0; i < 2; i++) {
        char words[64];
        snprintf(words, sizeof words, "\n%s on 127.0.0.1:%u. ", services[i], port);
        if (strstr(opening, words)) return services[i];
    }
    return NULL;
}
