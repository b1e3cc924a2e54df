#include "text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { BUFFER_COUNT = 16, BUFFER_SIZE = 1024 };

const char *formatText(const char *format, ...) {
    static char buffers[BUFFER_COUNT][BUFFER_SIZE];
    static unsigned next;
    char text[BUFFER_SIZE]; /* an argument may be the very buffer whose turn it is */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return memcpy(buffers[next++ % BUFFER_COUNT], text, strlen(text) + 1);
}

static int escapeByte(char *out, size_t room, unsigned char byte) {
    static const char special[] = "\n\r\t\"\\", letters[] = "nrt\"\\";
    const char *found = byte ? strchr(special, byte) : NULL;
    if (found) return snprintf(out, room, "\\%c", letters[found - special]);
    return snprintf(out, room, byte >= ' ' && byte <= '~' ? "%c" : "\\x%02x", byte);
}

const char *quoteBytes(const void *bytes, size_t length) {
    char escaped[MAX_QUOTED + 8] = "";
    size_t shown = 0, used = 0;
    for (; shown < length && used < MAX_QUOTED; shown++)
        used += escapeByte(escaped + used, sizeof escaped - used, ((const char *)bytes)[shown]);
    if (shown < length) return formatText("\"%s\"... (%zu bytes)", escaped, length);
    return formatText("\"%s\"", escaped);
}

const char *quoteText(const char *text) {
    return quoteBytes(text, strlen(text));
}

const char *asResp(const char *commands) {
    const char *bytes = "", *words = "";
    for (int count = 1;; commands++, count++) {
        int length = (int)strcspn(commands, " ;");
        words = formatText("%s$%d\r\n%.*s\r\n", words, length, length, commands);
        commands += length;
        bytes = formatText("%s", bytes); /* before its buffer's turn comes round */
        if (*commands == ' ') continue;
        bytes = formatText("%s*%d\r\n%s", bytes, count, words);
        if (*commands == '\0') return strdup(bytes);
        words = "";
        count = 0;
    }
}
