/* What a file's name says, in whatever encoding it comes. */
#include "gather.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool isUtf8(const char *text) {
    static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        unsigned point = *at++;
        if (point < 0x80) continue;
        if (point < 0xc0 || point > 0xf7) return false;
        int more = 1 + (point >= 0xe0) + (point >= 0xf0);
        point &= 0x3fU >> more;
        for (int i = 0; i < more; i++) {
            if ((*at & 0xc0) != 0x80) return false;
            point = point << 6 | (*at++ & 0x3f);
        }
        if (point < least[more] || point > 0x10ffff || (point >> 11) == 0x1b) return false;
    }
    return true;
}

/* A guess, unless $NAMES says. The zips of Windows keep accented letters from 0x80 to 0xa5, where
 * Latin-1 has none. */
const char *encodingOf(const char *name) {
    const char *chosen = getenv("NAMES");
    if (chosen && *chosen) return chosen;
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        if (*at >= 0x80 && *at <= 0xa5) return "CP850";
    return "ISO-8859-1";
}

static char *fromLatin1(const char *name) {
    char *text = allocate(2 * strlen(name) + 1), *end = text;
    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        if (*at >= 0x80) *end++ = (char)(0xc0 | *at >> 6);
        *end++ = (char)(*at >= 0x80 ? *at & 0xbf : *at);
    }
    return text;
}

static char *asUtf8(const char *name) {
    Bytes raw = copyBytes(name, strlen(name)), decoded;
    if (isUtf8(name)) return (char *)raw.data;
    const char *const command[] = {"iconv", "-f", encodingOf(name), "-t", "UTF-8", NULL};
    const char *problem = filter(command, raw, 4 * raw.length, &decoded);
    free(raw.data);
    return problem ? fromLatin1(name) : (char *)decoded.data;
}

char *readableName(const char *name) {
    char *text = asUtf8(name);
    for (char *at = text; *at; at++)
        if ((unsigned char)*at < ' ' || *at == 0x7f) *at = '?';
    return text;
}

static bool endsInOneOf(const char *name, const char *const endings[]) {
    for (size_t length = strlen(name); *endings; endings++)
        if (length >= strlen(*endings) && !strcasecmp(name + length - strlen(*endings), *endings))
            return true;
    return false;
}

bool isSource(const char *name) {
    if (strstr(name, "TASK") && endsInOneOf(name, (const char *[]){".md", NULL})) return true;
    return endsInOneOf(name, (const char *[]){".c", ".h", ".inc", ".def", "Makefile", NULL});
}

bool isArchive(const char *name) {
    return endsInOneOf(name, (const char *[]){".zip", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".zst",
                                              ".7z", ".rar", ".bundle", NULL});
}

bool isWanted(const char *name) {
    return isSource(name) || isArchive(name);
}
