/* Takes the place of lookup.c, to show that the server calls lookUp and reads no file itself. */
#include <poll.h>
#include <stdio.h>

size_t lookUp(char letter, char *text) {
    poll(NULL, 0, 20);
    return snprintf(text, sizeof "<A>", "<%c>", letter);
}
