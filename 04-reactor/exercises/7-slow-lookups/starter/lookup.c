/* A letter stands for the file of that name in the --lookup folder, or for "?" if there is none. */
#include "lookup.h"
#include "options.h"

#include <limits.h>
#include <stdio.h>

size_t lookUp(char letter, char text[LOOKUP_SIZE]) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%c", options.lookup, letter);
    FILE *file = fopen(path, "r");
    if (!file) {
        text[0] = '?';
        return 1;
    }
    size_t length = fread(text, 1, LOOKUP_SIZE, file);
    fclose(file);
    return length;
}
